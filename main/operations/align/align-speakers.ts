import type { Aligned } from '../../../core/aligners/pipeline.ts';
import {
  checkedEdges,
  hasCheckedWork,
  keepsChecks,
  mergedTiers,
  withCheckedEdges,
} from '../../../core/aligners/turn-checks.ts';
import type { CountedTurn } from '../../../core/aligners/turn-times.ts';
import { keptWithin, spokenWithin, timedTurns, withRoom } from '../../../core/aligners/turn-times.ts';
import { lexiconOf } from '../../../core/aligners/utterances.ts';
import {
  type Annotation,
  type AnnotationTier,
  type Interval,
  throughout,
} from '../../../core/annotation/annotation.ts';
import { isAnothersSpeech } from '../../../core/annotation/doubts.ts';
import { wordsWithin } from '../../../core/annotation/find.ts';
import { segmentsOf } from '../../../core/annotation/labelled-words.ts';
import { hasSplitStops } from '../../../core/annotation/split-stops.ts';
import type { Mark, Span } from '../../../core/annotation/tier.ts';
import type { TierDoubt } from '../../../core/annotation/tier-doubt.ts';
import { inTimeOrder } from '../../../core/annotation/tier-doubt.ts';
import { UnsaidWords } from '../../../core/annotation/unsaid.ts';
import { utterancesOfTyped, withTypedWords } from '../../../core/corpus/utterance-text.ts';
import type { Progress } from '../../workers/task.ts';
import type { AlignInput } from './request.ts';
import { alignSpeaker, speakerChannel, spokenText } from './request.ts';
import { type Speaker, speakerTierName, transcribedParts, turnsInOrder } from './speakers.ts';

export interface SpeakerToAlign extends Speaker, Pick<AlignInput, 'tiers'> {
  /** Of the tier that a text's turns go into. */
  turnMarks?: readonly Mark[];
}
type Common = Omit<AlignInput, 'utterances' | 'tiers'>;

export interface AlignedSpeaker extends Aligned {
  /** The channel that the sound showed to be this speaker's, where none was known. */
  foundChannel?: number;
}

async function withWordCounts(common: Common, speakers: readonly Speaker[]): Promise<CountedTurn[]> {
  const turns: CountedTurn[] = [];
  for (const { speaker, text } of turnsInOrder(speakers)) {
    const lexicon = await lexiconOf(spokenText({ ...common, ...speakers[speaker].own, utterances: [{ text }] }));
    turns.push({ speaker, text, words: lexicon?.wordsOf(text).length ?? 0 });
  }
  return turns;
}

/** A speaker's turns, each aligned by itself near where it was found, with the words that a person has typed in or beside it. */
async function alignOwnTurns(
  input: AlignInput,
  edges: readonly Partial<Span>[],
  rooms: readonly Interval[],
  duration: number,
  progress: Progress,
): Promise<AlignedSpeaker> {
  const typed = segmentsOf(input.tiers?.words ?? [], duration).filter((word) => word.typed);
  const extra = utterancesOfTyped(typed, rooms, { start: 0, end: duration });
  const aligned = await alignSpeaker({ ...input, utterances: [...rooms, ...extra] }, progress);
  const typedStarts = new Set(typed.map(({ start }) => start));
  const words = aligned.words.map((word) => ({ ...word, typed: typedStarts.has(word.start) }));
  const turns = withCheckedEdges(spokenWithin(rooms, aligned.words), edges).map((turn) => ({
    ...turn,
    text: withTypedWords(turn.text, wordsWithin(words, turn)),
  }));
  return { ...aligned, turns: [...turns, ...extra].sort((a, b) => a.start - b.start) };
}

const isUntranscribed = ({ reason }: TierDoubt): boolean => reason === 'untranscribed';

/**
 * Aligns all turns as one transcript, and gives each speaker their words. A speaker is then aligned alone around those times
 * if they have a channel, or work that one transcript could not hold.
 */
async function alignTurns(
  common: Common,
  speakers: readonly SpeakerToAlign[],
  progress: Progress,
): Promise<AlignedSpeaker[]> {
  const narrow = common.narrow ?? speakers.some(({ tiers }) => hasSplitStops(tiers?.phones));
  const together = speakers.filter(({ own }) => ({ ...common, ...own }).channel === common.channel);
  const tiers = mergedTiers(together.flatMap((speaker) => speaker.tiers ?? []));
  const whole = await alignSpeaker({ ...common, narrow, tiers, ...transcribedParts(speakers)[0] }, (done) =>
    progress(0.8 * done),
  );
  const all = timedTurns(await withWordCounts(common, speakers), whole.words);
  const results: AlignedSpeaker[] = [];
  for (const [index, { tiers, turnMarks = [], name, own: settings }] of speakers.entries()) {
    const report: Progress = (done) => progress(0.8 + (0.2 * (index + done)) / speakers.length);
    const found = all.filter(({ speaker }) => speaker === index);
    const others: Span[] = all.filter(({ speaker }) => speaker !== index);
    const input = { ...common, speaker: name, others, tiers, utterances: found, ...settings };
    const channel = await speakerChannel(input);
    const hasChannel = channel !== common.channel;
    const share = keptWithin(whole, found, all);
    const edges = tiers ? checkedEdges(found, turnMarks, tiers) : [];
    const turns = withCheckedEdges(found, edges);
    const isHeld =
      turns.every(({ start, end }, i) => start <= found[i].start && end >= found[i].end) &&
      (!tiers || !hasCheckedWork(tiers) || (whole.kept === 0 && keepsChecks(tiers, share)));
    if (hasChannel || !isHeld) {
      const rooms = withCheckedEdges(withRoom(found, hasChannel ? [] : others, whole.duration), edges);
      const own = await alignOwnTurns({ ...input, channel }, edges, rooms, whole.duration, report);
      // On one microphone, the whole text shows best what has no words, and whether the text is this recording's.
      const doubts = hasChannel
        ? own.doubts.filter((doubt) => !isAnothersSpeech(doubt, others))
        : inTimeOrder([
            ...own.doubts.filter((doubt) => !isUntranscribed(doubt)),
            ...share.doubts.filter(isUntranscribed),
          ]);
      const mismatch = own.mismatch && (hasChannel || whole.mismatch);
      results.push({ ...own, doubts, mismatch, foundChannel: channel === input.channel ? undefined : channel });
    } else results.push({ ...share, kept: 0, turns: turns.map(({ start, end, text }) => ({ start, end, text })) });
    report(1);
  }
  return results;
}

/** Aligns each speaker's utterances between their own times. */
async function alignTimed(
  common: Common,
  speakers: readonly SpeakerToAlign[],
  progress: Progress,
): Promise<AlignedSpeaker[]> {
  const results: AlignedSpeaker[] = [];
  for (const [index, part] of transcribedParts(speakers).entries()) {
    const input = { ...common, ...part, speaker: speakers[index].name, tiers: speakers[index].tiers };
    const channel = await speakerChannel(input);
    const onProgress = (done: number): void => progress((index + done) / speakers.length);
    const aligned = await alignSpeaker({ ...input, channel }, onProgress);
    const doubts = aligned.doubts.filter((doubt) => !isAnothersSpeech(doubt, speakers[index].others));
    results.push({ ...aligned, doubts, foundChannel: channel === input.channel ? undefined : channel });
  }
  return results;
}

/** Where a person has dealt with speech that had no words: by typing them, or by saying that it needs none. */
function answeredSpans({ tiers }: SpeakerToAlign): Span[] {
  if (!tiers) return [];
  const typed = segmentsOf(tiers.words, tiers.end).filter((word) => word.typed && word.text !== '');
  return [...typed, ...(tiers.answers ?? []).filter(isUntranscribed)];
}

/** Aligns every speaker of a recording, each on their own channel where they have one. */
export async function alignSpeakers(
  common: Common,
  speakers: readonly SpeakerToAlign[],
  progress: Progress,
): Promise<AlignedSpeaker[]> {
  const results = await (speakers.some(({ turns }) => turns) ? alignTurns : alignTimed)(common, speakers, progress);
  const answered = speakers.map(answeredSpans);
  return results.map((result, index) => {
    const theirs = answered.toSpliced(index, 1).flat();
    const warnings = [...(speakers[index].warnings ?? []), ...result.warnings];
    return { ...result, warnings, doubts: result.doubts.filter((doubt) => !isAnothersSpeech(doubt, theirs)) };
  });
}

/** Tiers `words` and `phones`, named `SPEAKER - words` where there are several speakers, then the utterances, then any unsaid words. */
export function alignedAnnotation(
  speakers: readonly Speaker[],
  results: readonly AlignedSpeaker[],
  withConfidence: boolean,
): Annotation {
  const end = results[0].duration;
  const tiers = results.flatMap(({ words, phones, confidence }, index): AnnotationTier[] => {
    const named = (name: string): string => speakerTierName(speakers[index], name);
    const own = [throughout(named('words'), words, end), throughout(named('phones'), phones, end)];
    if (!withConfidence) return own;
    const marks = new Map(confidence.map((value, i) => [phones[i].end, value]));
    // The outer edges of the utterances were given, not found.
    const items = (own[1].items.slice(1) as Interval[]).map(({ start: time }) => ({
      time,
      text: (marks.get(time) ?? 1).toFixed(3),
    }));
    return [...own, { name: named('confidence'), kind: 'point', items }];
  });
  const given = speakers.flatMap(({ tier, name = tier?.name }, index) => {
    const items = tier?.items ?? results[index].turns;
    return items && name !== undefined && !tiers.some((own) => own.name === name) ? [throughout(name, items, end)] : [];
  });
  const unsaid = new UnsaidWords(
    results.flatMap((result, index) =>
      result.unsaid.map((word) => ({ ...word, tier: speakerTierName(speakers[index], 'words') })),
    ),
  );
  return { start: 0, end, tiers: [...tiers, ...given, ...unsaid.tiers({ start: 0, end })] };
}
