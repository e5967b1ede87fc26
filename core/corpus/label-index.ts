import { lastAtOrBefore } from '../annotation/find.ts';
import type { Span } from '../annotation/tier.ts';
import { trigraphsToUnicode } from '../formats/trigraphs.ts';
import { isPerson } from './people.ts';
import { NO_SPEAKERS, type SpeakerTable } from './speaker-table.ts';

/** A tier in columns, so that a million marks can be scanned in milliseconds. */
export interface IndexedTier {
  id: number;
  name: string;
  /** Its name without its speaker's, and who that is, if it has one. */
  plainName?: string;
  speaker?: string;
  kind: 'interval' | 'point';
  times: Float64Array;
  /** Indices into the vocabulary. */
  labels: Int32Array;
  /** The confidence of each proposal; NaN for a mark that is checked. */
  doubts: Float64Array;
  /** The indices of the intervals that were not said, if there are any. */
  unsaid?: ReadonlySet<number>;
}

export interface IndexedRecording extends Span {
  id: number;
  name: string;
  /** Whether it is marked as done. */
  isDone?: boolean;
  tiers: IndexedTier[];
}

/** Text in one spelling: `\sh` equals `ʃ`, and composed letters equal decomposed ones. */
export function foldText(text: string): string {
  return trigraphsToUnicode(text).normalize('NFC');
}

/** A whole label as it is matched, without the white space around it. */
export function foldLabel(label: string): string {
  return foldText(label).trim();
}

/** Every label of a corpus once, so that a pattern is tried per label and not per token. */
export class Vocabulary {
  readonly labels: string[] = [];
  readonly folded: string[] = [];
  readonly #ids = new Map<string, number>();

  constructor() {
    this.idOf('');
  }

  idOf(label: string): number {
    let id = this.#ids.get(label);
    if (id === undefined) {
      id = this.labels.push(label) - 1;
      this.folded.push(foldLabel(label));
      this.#ids.set(label, id);
    }
    return id;
  }
}

export interface LabelIndex {
  vocabulary: Vocabulary;
  /** By name. */
  recordings: readonly IndexedRecording[];
  table?: SpeakerTable;
}

/** An interval or a point, with the way back to it. */
export interface Token extends Span {
  recording: number;
  recordingName: string;
  tier: number;
  tierName: string;
  label: string;
}

export interface IndexEntry {
  recording: IndexedRecording;
  tier: IndexedTier;
  index: number;
}

export function endOf(recording: IndexedRecording, tier: IndexedTier, index: number): number {
  if (tier.kind === 'point') return tier.times[index];
  return index + 1 < tier.times.length ? tier.times[index + 1] : recording.end;
}

export function tokenAt({ vocabulary }: LabelIndex, { recording, tier, index }: IndexEntry): Token {
  return {
    recording: recording.id,
    recordingName: recording.name,
    tier: tier.id,
    tierName: tier.name,
    start: tier.times[index],
    end: endOf(recording, tier, index),
    label: vocabulary.labels[tier.labels[index]],
  };
}

/** The interval tier of this name that goes with another tier: for `anna - phones` and `words`, `anna - words`. */
export function tierBeside(recording: IndexedRecording, tier: IndexedTier, name: string): IndexedTier | undefined {
  const stem = tier.name.slice(0, -(tier.plainName ?? tier.name).length) || `${tier.name} - `;
  const named = (wanted: string): IndexedTier | undefined =>
    recording.tiers.find((each) => each.name === wanted && each.kind === 'interval');
  return named(stem + name) ?? named(name);
}

/** Which tiers a question is about: all that have this name, with or without a speaker's before it, or one person's. */
export interface TierChoice {
  tier: string;
  speaker?: string;
}

/** A blank name or speaker stands for any. */
export function chosenTiers(index: LabelIndex, recording: IndexedRecording, choice: TierChoice): IndexedTier[] {
  return recording.tiers.filter(
    (tier) =>
      (choice.tier === '' || tier.name === choice.tier || tier.plainName === choice.tier) &&
      (!choice.speaker || isPerson(index.table ?? NO_SPEAKERS, recording, tier.speaker ?? '', choice.speaker)),
  );
}

export function tierIdsOf(index: LabelIndex, speaker: string): number[] {
  return index.recordings.flatMap((recording) =>
    chosenTiers(index, recording, { tier: '', speaker }).map(({ id }) => id),
  );
}

/** Calls `visit` for every interval of the chosen interval tiers. */
export function eachInterval(
  index: LabelIndex,
  choice: TierChoice,
  visit: (recording: IndexedRecording, tier: IndexedTier, i: number) => void,
): void {
  for (const recording of index.recordings) {
    for (const tier of chosenTiers(index, recording, choice))
      if (tier.kind === 'interval') for (let i = 0; i < tier.times.length; i++) visit(recording, tier, i);
  }
}

/** The label of the interval at `time`; the blank one where there is no such tier. */
export function labelIdAt(tier: IndexedTier | undefined, time: number): number {
  return tier?.labels[lastAtOrBefore(tier.times.length, (i) => tier.times[i], time)] ?? 0;
}
