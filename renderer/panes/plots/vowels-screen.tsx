import { type ReactElement, useCallback, useMemo } from 'react';
import { leftOutAsUnsaid } from '../../../core/annotation/unsaid.ts';
import type { TierChoice } from '../../../core/corpus/label-index.ts';
import { count } from '../../../core/count.ts';
import { doubtfulVowels } from '../../../core/measuring/vowel-space.ts';
import type { JobResult, Vowel } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import type { Plotter } from '../../controls/chart.tsx';
import { Checkbox, Field, NumberField, Select } from '../../controls/fields.tsx';
import { Empty } from '../../controls/layout.tsx';
import { openToken } from '../../editor/open-token.ts';
import { useProject } from '../../state/project.ts';
import { SavableChart } from '../figure/savable-chart.tsx';
import { OwnSettingsBox } from '../measure/own-settings.tsx';
import { withPeopleKnown } from '../speakers/actions.ts';
import { ELLIPSE_SHARE, vowelChart } from './vowel-chart.ts';
import { measureVowels, putRight, type Shown, shownOf, sourceOf, useMeasured, useVowelView } from './vowels.ts';

type Measured = JobResult<'vowels'>;

const SWITCHES = [
  ['hasTokens', 'Tokens'],
  ['hasEllipses', 'Ellipses'],
  ['hasDoubtful', 'Doubtful'],
  ['reachesAll', 'Axes reach all'],
] as const;

function Filters({ vowels }: { vowels: Vowel[] }): ReactElement {
  const view = useVowelView();
  const labels = useMemo(() => [...new Set(vowels.map(({ vowel }) => vowel))].sort(), [vowels]);
  const toggle = (label: string): void =>
    useVowelView.setState({
      hidden: view.hidden.includes(label) ? view.hidden.filter((each) => each !== label) : [...view.hidden, label],
    });
  return (
    <>
      <div className="line wrapping vowel-filters">
        <Select
          aria-label="Scale"
          value={view.scale}
          options={[
            ['speakers', 'By speaker, in Hz'],
            ['lobanov', 'Together, Lobanov'],
          ]}
          onChange={(scale) => useVowelView.setState({ scale })}
        />
        {(view.stress !== '' || vowels.some(({ stress }) => stress !== undefined)) && (
          <Select
            aria-label="Stress"
            value={view.stress}
            options={[
              ['', 'Any stress'],
              ['stressed', 'Stressed'],
              ['unstressed', 'Unstressed'],
            ]}
            onChange={(stress) => useVowelView.setState({ stress })}
          />
        )}
        <Field label="Word has">
          <input value={view.word} onChange={({ target }) => useVowelView.setState({ word: target.value })} />
        </Field>
        <NumberField
          label="From (ms)"
          value={view.leastMs}
          min={0}
          max={1000}
          onChange={(leastMs) => useVowelView.setState({ leastMs })}
        />
        {SWITCHES.map(([key, label]) => (
          <Checkbox
            key={key}
            label={label}
            checked={view[key]}
            onChange={(on) => useVowelView.setState({ [key]: on })}
          />
        ))}
      </div>
      <fieldset className="line wrapping vowel-labels" aria-label="Vowels shown">
        <Button look="quiet" onPress={() => useVowelView.setState({ hidden: view.hidden.length > 0 ? [] : labels })}>
          {view.hidden.length > 0 ? 'All' : 'None'}
        </Button>
        {labels.map((label) => (
          <Button
            key={label}
            look="quiet"
            className="ipa"
            aria-pressed={!view.hidden.includes(label)}
            onPress={() => toggle(label)}
          >
            {label}
          </Button>
        ))}
      </fieldset>
    </>
  );
}

/** All that was measured and is not to be seen, and why. */
function caption(measured: Measured, { dots, inside, drawn, moreSpeakers }: Shown): string {
  const { vowels, total, leftOut, unmeasured } = measured;
  return [
    `${count(total, 'vowel')} from ${measured.measured} of ${count(measured.recordings, 'recording')}.`,
    vowels.length < total && `The chart is of an even sample of ${vowels.length}.`,
    dots.length < vowels.length && `It shows ${dots.length}.`,
    moreSpeakers > 0 && `There is no room for ${count(moreSpeakers, 'more speaker')}: choose one, or Lobanov.`,
    inside.length < dots.length && `Beyond the axes, and not drawn: ${dots.length - inside.length}.`,
    drawn.length < inside.length && `Only ${drawn.length} tokens are drawn.`,
    leftOut > 0 && `You left out ${leftOut}.`,
    unmeasured > 0 && `Without formants: ${unmeasured}.`,
    leftOutAsUnsaid(measured.unsaid),
    new Set(vowels.filter(({ speaker }) => speaker === '').map(({ recording }) => recording)).size > 1 &&
      'Short recordings with no speaker count as one person’s: see Speakers.',
    `Large symbols are medians. Doubtful tokens are ringed, and ellipses hold ${100 * ELLIPSE_SHARE}% of the others.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function VowelChart({ measured }: { measured: Measured }): ReactElement {
  const view = useVowelView();
  const shown = useMemo(() => shownOf(measured.vowels, view), [measured, view]);
  const options = useCallback(
    (plot: Plotter, width: number, height: number) => vowelChart(plot, shown, view, width, height),
    [shown, view],
  );
  return (
    <>
      <Filters vowels={measured.vowels} />
      {shown.dots.length > 0 ? (
        <SavableChart fills label="Vowel chart" options={options} onPick={openToken} />
      ) : (
        <Empty>
          {measured.total > 0 ? 'No vowel passes the filters.' : 'This tier has no vowels. Align a transcript.'}
        </Empty>
      )}
      <p className="muted">{caption(measured, shown)}</p>
    </>
  );
}

export function VowelsScreen(choice: TierChoice): ReactElement {
  const wanted = useProject(() => sourceOf(choice));
  const measured = useMeasured(({ source, chart }) => (source === wanted ? chart : undefined));
  const doubtful = useMemo(() => [...doubtfulVowels(measured?.vowels ?? [])], [measured]);
  return (
    <>
      <div className="line wrapping">
        <Button look={measured ? undefined : 'primary'} onPress={() => withPeopleKnown(() => measureVowels(choice))}>
          {measured ? 'Measure again' : 'Measure the vowels'}
        </Button>
        {doubtful.length > 0 && <Button onPress={() => putRight(doubtful)}>Look at {doubtful.length} doubtful…</Button>}
        <OwnSettingsBox />
      </div>
      {measured ? (
        <VowelChart measured={measured} />
      ) : (
        <Empty>The chart shows F1 and F2 at each vowel’s midpoint.</Empty>
      )}
    </>
  );
}
