import { type ReactElement, useCallback } from 'react';
import { create } from 'zustand';
import { leftOutAsUnsaid } from '../../../core/annotation/unsaid.ts';
import { count } from '../../../core/count.ts';
import { json, projectRoutes } from '../../api/client.ts';
import type { JobResult } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { Chart, type Plotter } from '../../controls/chart.tsx';
import { Select } from '../../controls/fields.tsx';
import { Empty, Fault } from '../../controls/layout.tsx';
import { openToken } from '../../editor/open-token.ts';
import { acousticSettings } from '../../state/display.ts';
import { runJob } from '../../state/jobs.ts';
import { inProject, useProject } from '../../state/project.ts';
import { tierOptions, useTierNames } from '../../state/tier-names.ts';
import { UnsaidNote } from '../../state/unsaid-note.tsx';
import { useAnswer } from '../../state/use-answer.ts';
import { durationChart, vowelChart } from './charts.ts';

interface Plots {
  kind: 'durations' | 'vowels';
  tier: string | null;
  /** Kept while the user follows a token to the editor and comes back. */
  measured: { source: string; chart: JobResult<'vowels'> } | null;
}

const usePlots = create<Plots>(() => ({ kind: 'durations', tier: null, measured: null }));

function Durations({ tier }: { tier: string }): ReactElement {
  const revision = useProject((state) => state.revision);
  const { value: labels, error } = useAnswer([tier, revision], () =>
    json(projectRoutes.corpus.durations.$post({ ...inProject(), json: { tier } })),
  );
  const options = useCallback((plot: Plotter) => durationChart(plot, labels ?? []), [labels]);
  if (error) return <Fault error={error} />;
  if (!labels?.length)
    return <Empty>{labels && `Tier “${tier}” has no labels yet. Align a transcript or type some.`}</Empty>;
  return (
    <>
      <UnsaidNote tier={tier} />
      <Chart label="Durations per label" options={options} onPick={openToken} />
    </>
  );
}

function Vowels({ tier }: { tier: string }): ReactElement {
  const source = `${useProject((state) => state.key)} ${tier}`;
  const chart = usePlots(({ measured }) => (measured?.source === source ? measured.chart : undefined));
  const options = useCallback((plot: Plotter, width: number) => vowelChart(plot, chart?.vowels ?? [], width), [chart]);
  const measure = async (): Promise<void> => {
    const { result } = await runJob('vowels', { tier, acoustics: acousticSettings() });
    if (result) usePlots.setState({ measured: { source, chart: result } });
  };
  return (
    <>
      <div className="line">
        <Button look={chart ? undefined : 'primary'} onPress={measure}>
          {chart ? 'Measure again' : 'Measure the vowels'}
        </Button>
        <span className="muted">
          {chart
            ? `${count(chart.vowels.length, 'vowel')} from ${chart.measured} of ${count(chart.recordings, 'recording')}. Large symbols are medians. ${leftOutAsUnsaid(chart.unsaid)}`
            : 'F1 and F2 at each vowel’s midpoint, with the formant settings of the editor.'}
        </span>
      </div>
      {chart && chart.vowels.length > 0 && (
        <Chart label="Vowel chart, F1 against F2" options={options} onPick={openToken} />
      )}
    </>
  );
}

export function PlotsScreen(): ReactElement {
  const { kind, tier: chosen } = usePlots();
  const phoneTier = useProject((state) => state.settings.phoneTier);
  const names = useTierNames();
  const tier = chosen ?? phoneTier;
  return (
    <>
      <div className="toolbar">
        <div>
          <Button
            look="quiet"
            aria-pressed={kind === 'durations'}
            onPress={() => usePlots.setState({ kind: 'durations' })}
          >
            Durations
          </Button>
          <Button look="quiet" aria-pressed={kind === 'vowels'} onPress={() => usePlots.setState({ kind: 'vowels' })}>
            Vowel chart
          </Button>
        </div>
        <Select
          aria-label="Tier"
          value={tier}
          options={tierOptions(names, tier, 'interval')}
          onChange={(name) => usePlots.setState({ tier: name })}
        />
        <span className="muted">Click a token to open and hear it.</span>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div className="screen" tabIndex={0}>
        {kind === 'durations' ? <Durations tier={tier} /> : <Vowels tier={tier} />}
      </div>
    </>
  );
}
