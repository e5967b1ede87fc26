import type { AudioRef } from '../../files/sound.ts';
import { ownChannels } from '../speakers/channels.ts';
import type { Speaker } from './speakers.ts';

/** The channel that was given, or else the speaker's own, if the sound shows one. */
export async function speakerChannel({
  audioPath,
  channel,
  utterances,
  others = [],
}: AudioRef & Pick<Speaker, 'utterances' | 'others'>): Promise<number | undefined> {
  const own = utterances.map(({ start = 0, end = Number.POSITIVE_INFINITY }) => ({ start, end }));
  return channel ?? (await ownChannels(audioPath, [{ own, others }]))[0];
}
