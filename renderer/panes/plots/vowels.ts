import { create } from 'zustand';
import type { Span } from '../../../core/annotation/tier.ts';
import type { TierChoice } from '../../../core/corpus/label-index.ts';
import { evenSample, quantile } from '../../../core/dsp/statistics.ts';
import { doubtfulVowels, lobanov, type Point } from '../../../core/measuring/vowel-space.ts';
import type { JobResult, Vowel } from '../../api/types.ts';
import { openToken } from '../../editor/open-token.ts';
import { useEditor } from '../../editor/store.ts';
import { acousticSettings } from '../../state/display.ts';
import { runJob } from '../../state/jobs.ts';
import { onRecordingsRemoved, useProject } from '../../state/project.ts';
import { closeDialog, showDialog, useShell, type VowelToChoose } from '../../state/shell.ts';
import { whoIsWho } from '../../state/speakers.ts';
import { selectedVowel } from '../measure/analyses.ts';
import { useOwnSettings } from '../measure/store.ts';

export type VowelPlot = 'vowels' | 'trajectories' | 'contours';

export interface VowelView {
  scale: 'speakers' | 'lobanov';
  /** Blank for all. */
  stress: '' | 'stressed' | 'unstressed';
  word: string;
  leastMs: number;
  hidden: readonly string[];
  hasEllipses: boolean;
  hasTokens: boolean;
  hasDoubtful: boolean;
  /** Whether the axes reach to every token. */
  reachesAll: boolean;
}

export const useVowelView = create<VowelView>(() => ({
  scale: 'speakers',
  stress: '',
  word: '',
  leastMs: 50,
  hidden: [],
  hasEllipses: true,
  hasTokens: false,
  hasDoubtful: true,
  reachesAll: false,
}));

/** Kept while the user follows a token to the editor and comes back. */
export const useMeasured = create<{ source: string; chart?: JobResult<'vowels'> }>(() => ({ source: '' }));

onRecordingsRemoved(() => useMeasured.setState({ chart: undefined }));

/** A chart holds for as long as this stays the same, since its panels and its normalising go by who is who. */
export function sourceOf({ tier, speaker }: TierChoice): string {
  const { key, settings } = useProject.getState();
  return JSON.stringify([key, tier, speaker, whoIsWho(settings)]);
}

export async function measureVowels(choice: TierChoice): Promise<void> {
  const source = sourceOf(choice);
  const { result } = await runJob('vowels', { ...choice, ...useOwnSettings.getState(), acoustics: acousticSettings() });
  if (result) useMeasured.setState({ source, chart: result });
}

/** The ceiling of the analysis that the chart has for a vowel of the open recording, if that is one which can be chosen. */
export function measuredCeiling({ start, end }: Span): number | undefined {
  const { recording, tier } = useEditor.getState();
  const isIt = (each: Vowel): boolean =>
    each.recording === recording?.id && each.tier === tier && each.start === start && each.end === end;
  const measured = useOwnSettings.getState().auto ? useMeasured.getState().chart?.vowels.find(isIt) : undefined;
  return measured && !measured.isPlain && !measured.isChosen ? measured.ceilingHz : undefined;
}

export type Dot = Vowel & Point & { isDoubtful: boolean };

export interface Shown {
  /** All that pass the filters. */
  dots: Dot[];
  /** Those of them within the axes, and of these all or an even sample of very many. */
  inside: Dot[];
  drawn: Dot[];
  /** A panel each; one blank name where all are in one. */
  speakers: string[];
  /** How many speakers have no room. */
  moreSpeakers: number;
  range: Record<keyof Point, [number, number]>;
  /** Where F1 and F2 lie on the chart's scale. */
  placeOf(vowel: Vowel): Point;
}

const MOST_DRAWN = 4000;
const MOST_PANELS = 12;

/** From high to low: all the values, or those within Tukey's far fences, so that a few errors do not squeeze the rest. */
function fallingRange(values: number[], reachesAll: boolean): [number, number] {
  const [lower, upper] = [0.25, 0.75].map((share) => quantile(values, share));
  const reach = reachesAll || upper === lower ? Number.POSITIVE_INFINITY : 3 * (upper - lower);
  const within = values.filter((value) => value >= lower - reach && value <= upper + reach);
  return [quantile(within, 1), quantile(within, 0)];
}

/** A speaker is normalised by all their vowels, whatever is filtered out. */
export function shownOf(vowels: readonly Vowel[], view: VowelView): Shown {
  const doubtful = doubtfulVowels(vowels);
  const placeOf = view.scale === 'lobanov' ? lobanov(vowels) : ({ f1, f2 }: Vowel): Point => ({ x: f2, y: f1 });
  const word = view.word.trim().toLowerCase();
  const passing = vowels.filter(
    (each) =>
      !view.hidden.includes(each.vowel) &&
      (view.stress === '' || (each.stress === 0) === (view.stress === 'unstressed')) &&
      each.word.toLowerCase().includes(word) &&
      1000 * (each.end - each.start) >= view.leastMs &&
      (view.hasDoubtful || !doubtful.has(each)),
  );
  const all = view.scale === 'lobanov' ? [''] : [...new Set(passing.map(({ speaker }) => speaker))];
  const speakers = all.slice(0, MOST_PANELS);
  const dots = passing
    .filter(({ speaker }) => view.scale === 'lobanov' || speakers.includes(speaker))
    .map((each) => ({ ...each, ...placeOf(each), isDoubtful: doubtful.has(each) }));
  const [x, y] = (['x', 'y'] as const).map((axis) =>
    fallingRange(
      dots.map((dot) => dot[axis]),
      view.reachesAll,
    ),
  );
  const inside = dots.filter((dot) => dot.x <= x[0] && dot.x >= x[1] && dot.y <= y[0] && dot.y >= y[1]);
  const moreSpeakers = all.length - speakers.length;
  return { dots, inside, drawn: evenSample(inside, MOST_DRAWN), speakers, moreSpeakers, range: { x, y }, placeOf };
}

function noteChoice(token: Vowel, outcome: Parameters<NonNullable<VowelToChoose['onDone']>>[0]): void {
  const { chart } = useMeasured.getState();
  if (!chart || outcome === 'skipped') return;
  const isGone = outcome === 'left out' || !(outcome.f1 > 0 && outcome.f2 > 0);
  const fresh = isGone
    ? []
    : [{ ...token, f1: outcome.f1, f2: outcome.f2, ceilingHz: outcome.ceilingHz, isChosen: true, isPlain: false }];
  const vowels = chart.vowels.flatMap((each) => (each === token ? fresh : each));
  const gone = Number(isGone);
  useMeasured.setState({ chart: { ...chart, vowels, total: chart.total - gone, leftOut: chart.leftOut + gone } });
}

/** Offers the analyses of each token in turn, and then comes back to the chart. */
export async function putRight(tokens: readonly Vowel[], index = 0): Promise<void> {
  closeDialog();
  const token = tokens.at(index);
  if (!token) return useShell.setState({ centre: 'plots' });
  await openToken(token);
  const vowel = selectedVowel();
  // It may have been edited since it was measured.
  if (vowel?.start !== token.start) return putRight(tokens, index + 1);
  showDialog({
    name: 'formants',
    vowel,
    measuredHz: token.isPlain ? undefined : token.ceilingHz,
    progress: `${index + 1} of ${tokens.length}`,
    onDone(outcome): Promise<void> {
      noteChoice(token, outcome);
      return putRight(tokens, index + 1);
    },
  });
}
