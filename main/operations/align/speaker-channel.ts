import { ownChannel } from '../../../core/acoustics/own-channel.ts';
import { openAudio } from '../../files/audio.ts';
import type { AudioRef } from '../../files/sound.ts';
import type { Speaker } from './speakers.ts';

/** The channel that was given, or else the speaker's own, if the sound shows one. */
export async function speakerChannel({
  audioPath,
  channel,
  utterances,
  others = [],
}: AudioRef & Pick<Speaker, 'utterances' | 'others'>): Promise<number | undefined> {
  if (channel !== undefined || others.length === 0) return channel;
  const reader = await openAudio(audioPath);
  try {
    const own = utterances.map(({ start = 0, end = reader.info.duration }) => ({ start, end }));
    return ownChannel(reader, own, others);
  } finally {
    reader.close();
  }
}
