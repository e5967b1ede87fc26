import type { Aligned } from '../../../core/aligners/pipeline.ts';
import type { CountedTurn } from '../../../core/aligners/turn-times.ts';
import { keptWithin, spokenWithin, timedTurns, withRoom } from '../../../core/aligners/turn-times.ts';
import { lexiconOf } from '../../../core/aligners/utterances.ts';
import {
  type Annotation,
  type AnnotationTier,
  type Interval,
  throughout,
} from '../../../core/annotation/annotation.ts';
import { isTouched } from '../../../core/annotation/checked.ts';
import { hasSplitStops } from '../../../core/annotation/split-stops.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import type { TierDoubt } from '../../../core/annotation/tier-doubt.ts';
import { UnsaidWords } from '../../../core/annotation/unsaid.ts';
import type { Progress } from '../../workers/task.ts';
import type { AlignInput } from './request.ts';
import { alignSpeaker, speakerChannel, spokenText } from './request.ts';
import { type Speaker, speakerTierName, transcribedParts, turnsInOrder } from './speakers.ts';

export type SpeakerToAlign = Speaker & Pick<AlignInput, 'tiers'>;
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

/**
 * Aligns all turns as one transcript, and gives each speaker their words. A speaker who has a channel, or checked work, is
 * then aligned alone around those times.
 */
async function alignTurns(
  common: Common,
  speakers: readonly SpeakerToAlign[],
  progress: Progress,
): Promise<AlignedSpeaker[]> {
  const narrow = common.narrow ?? speakers.some(({ tiers }) => hasSplitStops(tiers?.phones));
  const whole = await alignSpeaker({ ...common, narrow, ...transcribedParts(speakers)[0] }, (done) =>
    progress(0.8 * done),
  );
  const all = timedTurns(await withWordCounts(common, speakers), whole.words);
  const results: AlignedSpeaker[] = [];
  for (const [index, { tiers, name, own: settings }] of speakers.entries()) {
    const turns = all.filter(({ speaker }) => speaker === index);
    const others: Span[] = all.filter(({ speaker }) => speaker !== index);
    const input = { ...common, speaker: name, others, ...settings };
    const channel = await speakerChannel({ ...input, utterances: turns });
    const hasChannel = channel !== common.channel;
    const isChecked = [tiers?.words, tiers?.phones].some((marks) => marks?.slice(1).some(isTouched));
    if (hasChannel || isChecked) {
      const utterances = withRoom(turns, hasChannel ? [] : others, whole.duration);
      const own = await alignSpeaker({ ...input, channel, utterances, tiers }, (done) =>
        progress(0.8 + (0.2 * (index + done)) / speakers.length),
      );
      results.push({
        ...own,
        turns: spokenWithin(utterances, own.words),
        foundChannel: channel === input.channel ? undefined : channel,
      });
    } else
      results.push({
        ...keptWithin(whole, turns, all),
        turns: turns.map(({ start, end, text }) => ({ start, end, text })),
      });
    progress(0.8 + (0.2 * (index + 1)) / speakers.length);
  }
  return results;
}

/** Speech with no words in one speaker's tier is no doubt if it lies mostly within the others' utterances. */
function isAnothersSpeech({ reason, start, end }: TierDoubt, others: readonly Span[] = []): boolean {
  if (reason !== 'untranscribed') return false;
  const shared = others.reduce(
    (sum, other) => sum + Math.max(0, Math.min(end, other.end) - Math.max(start, other.start)),
    0,
  );
  return 2 * shared >= end - start;
}

/** Aligns every speaker of a recording, each on their own channel where they have one. */
export async function alignSpeakers(
  common: Common,
  speakers: readonly SpeakerToAlign[],
  progress: Progress,
): Promise<AlignedSpeaker[]> {
  if (speakers.some(({ turns }) => turns)) return alignTurns(common, speakers, progress);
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
