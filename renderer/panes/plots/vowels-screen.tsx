import { type ReactElement, useCallback, useMemo } from 'react';
import { leftOutAsUnsaid } from '../../../core/annotation/unsaid.ts';
import type { TierChoice } from '../../../core/corpus/label-index.ts';
import { MOST_TOKENS } from '../../../core/corpus/tokens/list.ts';
import { count } from '../../../core/count.ts';
import { doubtfulVowels } from '../../../core/measuring/vowel-space.ts';
import type { JobResult, Vowel } from '../../api/types.ts';
import type { Brushed } from '../../controls/brush.ts';
import { Button } from '../../controls/buttons.tsx';
import type { Plotter } from '../../controls/chart.tsx';
import { Checkbox, Field, NumberField, Select } from '../../controls/fields.tsx';
import { Empty } from '../../controls/layout.tsx';
import { openToken } from '../../editor/open-token.ts';
import { useProject } from '../../state/project.ts';
import { SavableChart } from '../figure/savable-chart.tsx';
import { OwnSettingsBox } from '../measure/own-settings.tsx';
import { withPeopleKnown } from '../speakers/actions.ts';
import { openTokens } from '../tokens/listing.ts';
import { contourChart, contourLabels } from './contour-chart.ts';
import { PATH_POINTS, panelsOf, vowelChart } from './vowel-chart.ts';
import {
  measureVowels,
  putRight,
  type Shown,
  shownOf,
  sourceOf,
  useMeasured,
  useVowelView,
  type VowelPlot,
  type VowelView,
} from './vowels.ts';

type Measured = JobResult<'vowels'>;

const [TOKENS, DOUBTFUL] = [
  ['hasTokens', 'Tokens'],
  ['hasDoubtful', 'Doubtful'],
] as const;
const SWITCHES = {
  vowels: [TOKENS, ['hasEllipses', 'Ellipses'], DOUBTFUL, ['reachesAll', 'Axes reach all']],
  trajectories: [TOKENS, DOUBTFUL],
  contours: [TOKENS, ['hasEllipses', 'Quartiles'], DOUBTFUL],
} as const;

const TITLES: Record<VowelPlot, string> = {
  vowels: 'Vowel chart',
  trajectories: 'Vowel trajectories',
  contours: 'f0 contours',
};
const UNMEASURED: Record<VowelPlot, string> = {
  vowels: 'The chart shows F1 and F2 at each vowel’s midpoint.',
  trajectories: 'The chart shows how F1 and F2 move through each vowel.',
  contours: 'The chart shows the f0 through the vowels of each label.',
};

function legendOf(kind: VowelPlot, shown: Shown, { hasTokens }: VowelView): string {
  if (kind === 'trajectories')
    return `Each arrow is a vowel’s median, from ${PATH_POINTS[0]}% to ${PATH_POINTS.at(-1)}% of its length.`;
  if (kind === 'vowels')
    return `Symbols are medians. Ellipses reach one standard deviation, and leave out the doubtful tokens${hasTokens ? ', which are ringed' : ''}.`;
  const more = new Set(shown.dots.map(({ label }) => label)).size - contourLabels(shown).length;
  return `Lines are medians, and bands hold half of the tokens.${more > 0 ? ` There is no room for ${count(more, 'rarer label')}.` : ''}`;
}

function Filters({ vowels, kind }: { vowels: Vowel[]; kind: VowelPlot }): ReactElement {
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
            ['lobanov', kind === 'contours' ? 'Together, in semitones' : 'Together, Lobanov'],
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
        {SWITCHES[kind].map(([key, label]) => (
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
  ]
    .filter(Boolean)
    .join(' ');
}

function sideBySide(vowels: readonly Vowel[]): Promise<void> {
  const places = vowels
    .slice(0, MOST_TOKENS)
    .map(({ recording, tier, start, end }) => ({ recording, tier, start, end }));
  return openTokens({ of: 'places', places }, 'vowels from the chart');
}

function VowelChart({ measured, kind }: { measured: Measured; kind: VowelPlot }): ReactElement {
  const view = useVowelView();
  const shown = useMemo(() => shownOf(measured.vowels, view), [measured, view]);
  const options = useCallback(
    (plot: Plotter, width: number, height: number) =>
      kind === 'contours'
        ? contourChart(plot, measured.vowels, shown, view, width, height)
        : vowelChart(plot, shown, { ...view, hasPaths: kind === 'trajectories' }, width, height),
    [measured, shown, view, kind],
  );
  const brush = useCallback(
    ({ holds }: Brushed, width: number, height: number) => {
      const { fx, fy } = panelsOf(shown, width, height);
      return sideBySide(shown.inside.filter((dot) => holds({ x: dot.x, y: dot.y, fx: fx(dot), fy: fy(dot) })));
    },
    [shown],
  );
  return (
    <>
      <Filters vowels={measured.vowels} kind={kind} />
      {shown.dots.length > 0 ? (
        <SavableChart
          fills
          label={TITLES[kind]}
          options={options}
          onPick={openToken}
          onBrush={kind === 'contours' ? undefined : brush}
        >
          <Button look="quiet" onPress={() => sideBySide(shown.dots)}>
            All side by side
          </Button>
        </SavableChart>
      ) : (
        <Empty>
          {measured.total > 0 ? 'No vowel passes the filters.' : 'This tier has no vowels. Align a transcript.'}
        </Empty>
      )}
      <p className="muted">
        {caption(measured, shown)} {legendOf(kind, shown, view)}
      </p>
    </>
  );
}

export function VowelsScreen({ kind, ...choice }: TierChoice & { kind: VowelPlot }): ReactElement {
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
      {measured ? <VowelChart measured={measured} kind={kind} /> : <Empty>{UNMEASURED[kind]}</Empty>}
    </>
  );
}
