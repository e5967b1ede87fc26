import type { Leak } from '../../../core/acoustics/leakage.ts';
import { speechSource } from '../../../core/audio/speech-source.ts';
import { SAMPLE_RATE } from '../../../core/neural/input.ts';
import { openAudio } from '../../files/audio.ts';
import { stampOf } from '../../files/identity.ts';
import type { Sound } from '../../files/sound.ts';
import { withSpeech } from '../../files/speech.ts';
import type { AlignInput } from './align-input.ts';

/** Those of the latest recording, by the two channels: Transcribe aligns one utterance after another in it. */
let known = { file: '', leaks: new Map<string, Leak | undefined>() };

/**
 * A speaker's channel with the other speakers' voices taken out. Where there are none, the channels are left alone,
 * since a second one may then be a laryngograph or a nasal microphone.
 */
export async function withOwnSpeech<Result>(
  { audioPath, channel, others = [] }: Pick<AlignInput, 'audioPath' | 'channel' | 'others'>,
  work: (sound: Sound) => Promise<Result>,
): Promise<Result> {
  if (channel === undefined || others.length === 0) return withSpeech({ audioPath, channel }, work);
  const { leakInto, withoutLeak } = await import('../../../core/acoustics/leakage.ts');
  const file = JSON.stringify([audioPath, stampOf(audioPath)]);
  if (known.file !== file) known = { file, leaks: new Map() };
  const { leaks } = known;
  const reader = await openAudio(audioPath);
  try {
    let source = await speechSource(reader, SAMPLE_RATE, channel);
    for (let other = 0; other < reader.info.channels; other++) {
      if (other === channel) continue;
      const theirs = await speechSource(reader, SAMPLE_RATE, other);
      const pair = `${channel} ${other}`;
      if (!leaks.has(pair)) leaks.set(pair, leakInto(source, theirs));
      const leak = leaks.get(pair);
      if (leak) source = withoutLeak(source, theirs, leak);
    }
    return await work({ source, duration: reader.info.duration, warnings: reader.warnings });
  } finally {
    reader.close();
  }
}
