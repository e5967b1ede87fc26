import type { Utterance } from '../../../core/aligners/utterances.ts';
import { applyAlignment } from '../../../core/annotation/aligned.ts';
import type { AlignedTiers, Targets } from '../../../core/annotation/alignment-changes.ts';
import { wordsAndPhones } from '../../../core/annotation/alignment-changes.ts';
import { applyChanges, type Change, marksChange } from '../../../core/annotation/change.ts';
import { brokenChecks } from '../../../core/annotation/checked.ts';
import { doubtsChange, isMostlyWithin, isOpen, spelled } from '../../../core/annotation/doubts.ts';
import { indexAt, spanIndexAt } from '../../../core/annotation/find.ts';
import { type LabelledWord, labelledWords } from '../../../core/annotation/labelled-words.ts';
import { neighbourhoodOf } from '../../../core/annotation/neighbourhood.ts';
import { type Respelling, respell } from '../../../core/annotation/respelling.ts';
import { pairOfTier, type TierPair } from '../../../core/annotation/speaker-tiers.ts';
import { leadOf } from '../../../core/annotation/speakers.ts';
import { type Grid, middleOf, type Span, spanOf, type Tier, tierNamed } from '../../../core/annotation/tier.ts';
import { languageFinder } from '../../../core/corpus/utterance-text.ts';
import { InputError } from '../../../core/errors.ts';
import { tokenTest } from '../../../core/phones/corrections.ts';
import { hashOf } from '../../files/identity.ts';
import type { Derived } from '../../project/automatic-work.ts';
import { basisOf } from './plans.ts';

/** What is to be realigned in one recording because a word's pronunciation has changed. */
export interface Repronouncing {
  recording: number;
  /** One word in any spelling, or for each tier of words the labels that are meant. */
  word: string | { wordTier: string; labels: string[] }[];
  /** Whether all its tokens are, by what the lexicon now has. */
  everywhere: boolean;
  /** The token at which the person asked. It gets these labels, whatever has been checked in it. */
  token?: { tier: number; time: number; labels: string[] };
}

type Place = Required<Pick<Utterance, 'start' | 'end' | 'text' | 'labels' | 'startsWithPhone' | 'endsWithPhone'>>;

/** One speaker's part. */
export interface RepronouncingPlan {
  targets: Targets;
  /** The recording with the new labels of the token that was asked for, not yet timed. */
  grid: Grid;
  asked?: Respelling & { word: LabelledWord };
  /** The stretches around the tokens, in time order, none touching the next. */
  places: Place[];
  tokens: LabelledWord[];
  /** How many tokens are left alone, since a person has typed or checked their phones. */
  left: number;
}

const labelsOf = ({ phones }: LabelledWord): string[] => phones.map(({ text }) => text).filter(Boolean);
const hasOwnPhones = ({ phones }: LabelledWord): boolean =>
  phones.some(({ typed, fixedStart }, i) => typed || (i > 0 && fixedStart));

function askedToken(grid: Grid, targets: Targets, { word, token }: Repronouncing): RepronouncingPlan['asked'] {
  const name = grid.tiers.find(({ id }) => id === token?.tier)?.name;
  const tier = tierNamed(grid, targets.phoneTier);
  if (!token || !tier || (name !== targets.wordTier && name !== targets.phoneTier)) return undefined;
  const found = labelledWords(wordsAndPhones(grid, targets)).find(
    ({ start, end }) => start <= token.time && token.time < end,
  );
  if (found?.text !== word || found.phones.length === 0) return undefined;
  return { word: found, ...respell(tier, found.phones, token.labels) };
}

function labelTest({ word }: Repronouncing, targets: Targets): (label: string) => boolean {
  if (typeof word === 'string') return tokenTest(word);
  const labels = new Set(word.find(({ wordTier }) => wordTier === targets.wordTier)?.labels);
  return (label) => labels.has(label);
}

/** The utterance that a word may not leave, or the whole recording if it is in none. */
function roomOf(grid: Grid, utterances: Tier, word: Span): Span {
  const at = indexAt(utterances.marks, middleOf(word));
  if (utterances.role !== 'utterances' || !utterances.marks[at]?.text) return grid;
  const { start, end } = spanOf(grid, utterances, at);
  return { start: Math.min(start, word.start), end: Math.max(end, word.end) };
}

function planOfSpeaker(
  given: Grid,
  wordTier: Tier,
  targets: Targets,
  request: Repronouncing,
  names: TierPair,
): RepronouncingPlan {
  const asked = askedToken(given, targets, request);
  const grid = applyChanges(given, asked?.changes ?? []);
  const words = labelledWords(wordsAndPhones(grid, targets));
  const isAligned = (word: LabelledWord): boolean =>
    labelsOf(word).length > 0 && !wordTier.marks[indexAt(wordTier.marks, word.start)].unsaid;
  const isAsked = ({ start }: LabelledWord): boolean => start === asked?.word.start;
  const isToken = labelTest(request, targets);
  const others = request.everywhere ? words.filter((one) => isToken(one.text) && !isAsked(one) && isAligned(one)) : [];
  const free = new Set(others.filter((word) => !hasOwnPhones(word)));
  const utterances = leadOf(grid.tiers, wordTier);
  const runs: (Span & { words: Set<LabelledWord> })[] = [];
  for (const [i, word] of words.entries()) {
    if (!free.has(word) && !isAsked(word)) continue;
    const room = roomOf(grid, utterances, word);
    const mayMove = (other: LabelledWord): boolean =>
      isAligned(other) && other.start >= room.start && other.end <= room.end;
    const { before, after, ...reach } = neighbourhoodOf(word, [words[i - 1], words[i + 1]], grid, mayMove);
    const [start, end] = [Math.max(reach.start, room.start), Math.min(reach.end, room.end)];
    if (start > (runs.at(-1)?.end ?? Number.NEGATIVE_INFINITY)) runs.push({ start, end, words: new Set() });
    const run = runs[runs.length - 1];
    run.end = end;
    for (const each of [before, word, after]) if (each) run.words.add(each);
  }
  const languageAt = languageFinder(grid, targets, names);
  const places = runs.map(({ start, end, words: [...own] }) => ({
    start,
    end,
    text: spelled(own),
    labels: own.map((word) => ({
      text: word.text,
      phones: free.has(word) ? undefined : labelsOf(word),
      language: languageAt(word),
    })),
    startsWithPhone: own[0].start === start && start > grid.start,
    endsWithPhone: own.at(-1)?.end === end && end < grid.end,
  }));
  const tokens = [...free, ...words.filter(isAsked)];
  return { targets, grid, asked, places, tokens, left: others.length - free.size };
}

/** A plan for each speaker who has said the word. */
export function planRepronouncing(grid: Grid, request: Repronouncing, names: TierPair): RepronouncingPlan[] {
  const plans = grid.tiers.flatMap((tier) => {
    const targets = pairOfTier(tier.name, names);
    return targets && tierNamed(grid, targets.wordTier) === tier
      ? [planOfSpeaker(grid, tier, targets, request, names)]
      : [];
  });
  if (request.token && !plans.some(({ asked }) => asked))
    throw new InputError(`there is no aligned word "${request.word}" at ${request.token.time.toFixed(2)} s.`);
  return plans.filter(({ places, left }) => places.length + left > 0);
}

/** The same for as long as what was aligned by these plans can be stored. */
export function keyOfPlans(plans: readonly RepronouncingPlan[]): string {
  return hashOf(
    JSON.stringify(plans.map(({ grid, targets, places }) => [places, basisOf(wordsAndPhones(grid, targets))])),
  );
}

/** Each place is filled by itself, with only the marks around it in view, since a common word has hundreds. */
function filling(grid: Grid, tier: Tier, places: readonly Span[], aligned: AlignedTiers, isWords: boolean): Change[] {
  const confidences = new Map(aligned.confidence.map((confidence, i) => [aligned.phones[i].end, confidence]));
  const all = isWords ? aligned.words : aligned.phones;
  const at = (time: number): number => spanIndexAt(all, time);
  const changes = places.flatMap(({ start, end }) => {
    const marks = tier.marks.slice(Math.max(0, indexAt(tier.marks, start) - 1), indexAt(tier.marks, end) + 2);
    const intervals = all
      .slice(Math.max(0, at(start)), at(end) + 1)
      .map((one) => ({ text: one.text, start: Math.max(start, one.start), end: Math.min(end, one.end) }))
      .filter((one) => one.start < one.end);
    const confidenceAt = (time: number): number | null => confidences.get(time) ?? null;
    return applyAlignment(grid, { ...tier, marks }, { start, end }, { intervals, method: 'aligner', confidenceAt })
      .changes;
  });
  const ofMarks = changes.filter((change) => change.kind === 'marks');
  return marksChange(
    tier,
    ofMarks.flatMap(({ remove }) => remove),
    ofMarks.flatMap(({ add }) => add),
  );
}

/** Marks the new phones of one token as typed, so that later alignments keep its pronunciation. */
function keeping(grid: Grid, { targets, asked, grid: planned }: RepronouncingPlan): Change[] {
  const tier = tierNamed(grid, targets.phoneTier);
  if (!asked || !tier) return [];
  const [before, after] = [planned, grid].map((each) => labelledWords(wordsAndPhones(each, targets)));
  const phones = after[before.findIndex(({ start }) => start === asked.word.start)].phones;
  const marks = phones.slice(asked.first, asked.end).map(({ start }) => tier.marks[indexAt(tier.marks, start)]);
  return marksChange(
    tier,
    marks,
    marks.map((mark) => ({ ...mark, typed: true })),
  );
}

/** Puts in what was aligned at each place. The tokens' doubts of misfit go, since they were about other phones. */
export function repronouncingChanges(
  given: Grid,
  plans: readonly (RepronouncingPlan & { aligned: AlignedTiers })[],
  { everywhere }: Repronouncing,
): Derived {
  const changes: Change[] = [];
  for (const plan of plans) {
    const { grid, targets, places, tokens, aligned, asked } = plan;
    const pair = [targets.wordTier, targets.phoneTier].flatMap((name) => tierNamed(grid, name) ?? []);
    const filled = pair.flatMap((tier, i) => filling(grid, tier, places, aligned, i === 0));
    const answered = (pair[0].doubts ?? []).filter(
      (doubt) => isOpen(doubt) && doubt.reason === 'misfit' && tokens.some((token) => isMostlyWithin(doubt, token)),
    );
    changes.push(
      ...(asked?.changes ?? []),
      ...filled,
      ...(everywhere ? [] : keeping(applyChanges(grid, filled), plan)),
      ...doubtsChange(pair[0], answered, []),
    );
  }
  const { tiers } = applyChanges(given, changes);
  return { changes, lapsed: given.tiers.flatMap((old, i) => brokenChecks(old, tiers[i].marks)) };
}
