import { type ReactElement, useCallback, useMemo, useState } from 'react';
import { count, listed } from '../../../core/count.ts';
import { percent } from '../../../core/percent.ts';
import { BLIND_GRID_MS, type Naming, systemTitle } from '../../../core/scoring/experiment.ts';
import { type Figure, f1Figures, rocFigure } from '../../../core/scoring/figures.ts';
import { pValueText } from '../../../core/scoring/papers.ts';
import { furtherTables } from '../../../core/scoring/tables.ts';
import type { Evaluation, SystemScore } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import type { Plotter } from '../../controls/chart.tsx';
import { formatPercent } from '../../controls/format.ts';
import { Facts } from '../../controls/layout.tsx';
import { Table } from '../../controls/table.tsx';
import { titleOfMethod, useMethods } from '../../state/methods.ts';
import { useProject } from '../../state/project.ts';
import { saveSettings } from '../../state/sync.ts';
import { SavableChart } from '../figure/savable-chart.tsx';
import { curveChart, errorChart } from './charts.ts';

function useNames(): Naming {
  const methods = useMethods().value;
  return useCallback(({ name, kind }) => (kind === 'tier' ? `tier ${name}` : titleOfMethod(name, methods)), [methods]);
}

/** Offers the method and the sensitivity that would have needed the fewest corrections. */
function Advice({ systems }: { systems: SystemScore[] }): ReactElement | null {
  const settings = useProject((state) => state.settings);
  const nameOf = useNames();
  const [winner] = systems.filter(({ best }) => best).sort((a, b) => (b.best?.f1 ?? 0) - (a.best?.f1 ?? 0));
  if (!winner?.best) return null;
  const { threshold, f1 } = winner.best;
  const isInUse =
    settings.method === winner.name &&
    settings.threshold === threshold &&
    JSON.stringify(settings.options) === JSON.stringify(winner.options);
  return (
    <div className="line note">
      <span className="grow">
        Best for these recordings: <b>{systemTitle(winner, nameOf)}</b>, proposing from confidence{' '}
        <b>{threshold.toFixed(2)}</b> up (boundary score {percent(f1)}).
        {winner.name === 'neural' &&
          settings.model !== null &&
          ' Its model may have learned from these very recordings.'}
      </span>
      <Button
        look="primary"
        disabled={isInUse}
        onPress={() => saveSettings({ method: winner.name, options: winner.options, threshold })}
      >
        {isInUse ? 'In use' : 'Use this'}
      </Button>
    </div>
  );
}

function Measures({ system: { report }, title }: { system: SystemScore; title: string }): ReactElement {
  const { ratings, alignment } = report;
  const tolerances = Object.keys(alignment?.within ?? {});
  return (
    <div className="measures">
      <h2>Measures of {title}</h2>
      <Facts
        facts={[
          ['Missed detections, MDR', formatPercent(report.missedDetection, 1)],
          ['False alarms, FAR', formatPercent(report.falseAlarm, 1)],
          ['Correct and inserted, PC and PI', `${percent(report.correct)}%, ${percent(report.inserted)}%`],
          [
            'Good, inaccurate, redundant, undetected',
            [ratings.good, ratings.inaccurate, ratings.redundant, ratings.undetected]
              .map((share) => formatPercent(share))
              .join(', '),
          ],
          ['Omissions and bad locations', `${report.omissions}, ${report.badLocations}`],
        ]}
      />
      {alignment && (
        <Table
          head={['Edges, % within', ...tolerances.map((ms) => `${ms} ms`), 'Mean error']}
          rows={[{ ...alignment, type: 'all' }, ...alignment.byType].map(({ type, within, edges, meanError }) => [
            type,
            `${type} (${edges})`,
            ...Object.values(within).map(percent),
            `${(1000 * meanError).toFixed(1)} ms`,
          ])}
        />
      )}
    </div>
  );
}

function Curves({ figure, chosen }: { figure: Figure; chosen: SystemScore }): ReactElement {
  const options = useCallback(
    (plot: Plotter, width: number) => curveChart(plot, width, figure, chosen),
    [figure, chosen],
  );
  return (
    <div>
      <h2>{figure.title}</h2>
      <SavableChart label={figure.title} options={options} />
    </div>
  );
}

export function Results({ evaluation }: { evaluation: Evaluation }): ReactElement {
  const { systems: all, recordings, unchecked, blindF1, withoutAudio, scorable } = evaluation;
  const systems = all.filter(({ condition }) => !condition);
  const [picked, setPicked] = useState<SystemScore>();
  const system = systems.find((each) => each === picked) ?? systems[0];
  const nameOf = useNames();
  const titleOf = (each: SystemScore): string => systemTitle(each, nameOf);
  const [roc, ...figures] = useMemo(() => [rocFigure(all, nameOf), ...f1Figures(all, nameOf)], [all, nameOf]);
  const errors = useCallback((plot: Plotter) => errorChart(plot, system), [system]);
  return (
    <>
      <Advice systems={systems} />
      {unchecked > 0 && (
        <p className="muted">
          Left out: {count(unchecked, 'recording')} where the reference is unfinished, or has boundaries that are
          unchecked or were accepted in bulk.
        </p>
      )}
      {withoutAudio.length > 0 && (
        <p className="muted">
          Left out: {count(withoutAudio.length, 'recording')} whose audio is missing or has changed:{' '}
          {listed(withoutAudio)}. Relink the audio, and evaluate again.
        </p>
      )}
      <Table
        head={[
          `On ${recordings < scorable ? `${recordings} of ` : ''}${count(scorable, 'recording')}`,
          'Precision',
          'Recall',
          'Boundary score',
          'R-value',
          'Best score',
          'Paired t-test with the first, p',
        ]}
        rows={systems.map((each) => [
          titleOf(each),
          <Button key="name" look="quiet" aria-pressed={each === system} onPress={() => setPicked(each)}>
            {titleOf(each)}
          </Button>,
          ...[each.report.precision, each.report.recall, each.report.f1, each.report.rValue].map(percent),
          each.best ? `${percent(each.best.f1)} from ${each.best.threshold.toFixed(2)}` : '–',
          pValueText(each.paired?.p),
        ])}
      />
      <p className="muted small">
        The boundary score, or F1, is the harmonic mean of precision and recall. A boundary every {BLIND_GRID_MS} ms,
        with no regard to the sound, scores {percent(blindF1)}.
      </p>
      <div className="columns">
        <Curves figure={roc} chosen={system} />
        <div>
          <h2>Errors of {titleOf(system)}</h2>
          <SavableChart label="Histogram of errors" options={errors} />
        </div>
        {figures.map((figure) => (
          <Curves key={`${figure.title} ${figure.curves[0].title}`} figure={figure} chosen={system} />
        ))}
      </div>
      <Measures system={system} title={titleOf(system)} />
      {furtherTables(all, nameOf).map(({ title, head, rows, labels, note }) => (
        <div key={title} className="measures">
          <h2>{title}</h2>
          <Table head={head} labels={labels} rows={rows.map((row) => [row.slice(0, labels).join(), ...row])} />
          <p className="muted small">{note}</p>
        </div>
      ))}
    </>
  );
}
