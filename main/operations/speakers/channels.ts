import { ownChannel } from '../../../core/acoustics/own-channel.ts';
import type { Annotation, AnnotationTier } from '../../../core/annotation/annotation.ts';
import { holdsAlignment, speakerChannelOf, speakerOf, speakersIn, tiersOf } from '../../../core/annotation/speakers.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import { isPause } from '../../../core/phones/notation.ts';
import { openAudio, probeAudio } from '../../files/audio.ts';
import type { AudioRef } from '../../files/sound.ts';

/** For each speaker's spans, against those of the others, the channel of their own microphone if the sound shows one. */
export async function ownChannels(
  audioPath: string,
  speakers: readonly { own: readonly Span[]; others: readonly Span[] }[],
): Promise<(number | undefined)[]> {
  const isAlone = speakers.every(({ others }) => others.length === 0);
  if (isAlone || (await probeAudio(audioPath)).info.channels === 1) return speakers.map(() => undefined);
  const reader = await openAudio(audioPath);
  try {
    return speakers.map(({ own, others }) => ownChannel(reader, own, others));
  } finally {
    reader.close();
  }
}

/** The tier that shows when a speaker talks: their utterances, or else their words or phones. */
function spokenTier(tiers: readonly AnnotationTier[], speaker: string): AnnotationTier | undefined {
  const own = tiersOf(tiers, speaker).filter(({ kind }) => kind === 'interval');
  return own.find(({ role, name }) => role === 'utterances' || name === speaker) ?? own.find(holdsAlignment);
}

/** The annotation with a channel for each speaker who has none yet, where the sound shows one. A given channel wins. */
export async function withChannels({ audioPath, channel }: AudioRef, annotation: Annotation): Promise<Annotation> {
  const { tiers } = annotation;
  const spoken = speakersIn(tiers).flatMap((speaker) => spokenTier(tiers, speaker) ?? []);
  const unplaced = channel === undefined ? spoken.filter((tier) => speakerChannelOf(tiers, tier) === undefined) : [];
  const spansOf = (tier: AnnotationTier): Span[] =>
    tier.kind === 'interval' ? tier.items.filter(({ text }) => !isPause(text)) : [];
  const found = await ownChannels(
    audioPath,
    unplaced.map((tier) => ({
      own: spansOf(tier),
      others: spoken.filter((other) => speakerOf(tiers, other) !== speakerOf(tiers, tier)).flatMap(spansOf),
    })),
  );
  const placed = tiers.map((tier) => {
    const own = found[unplaced.indexOf(tier)];
    return own === undefined ? tier : { ...tier, channel: own };
  });
  return { ...annotation, tiers: placed };
}
