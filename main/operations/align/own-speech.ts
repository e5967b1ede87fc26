import type { Leak, Probe } from '../../../core/acoustics/leakage.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import type { AudioReader } from '../../../core/audio/reader.ts';
import { resampleSource } from '../../../core/audio/resample.ts';
import type { SignalSource } from '../../../core/audio/signal.ts';
import { channelsOf } from '../../../core/audio/speech-source.ts';
import { SAMPLE_RATE } from '../../../core/neural/input.ts';
import { openAudio } from '../../files/audio.ts';
import { stampOf } from '../../files/identity.ts';
import type { AudioRef, Sound } from '../../files/sound.ts';
import { withSpeech } from '../../files/speech.ts';

export interface SpeakerAudio extends AudioRef {
  /** When other speakers talk, by which this one's channel is found if none is given. */
  others?: Span[];
  /** Whether the recording has other speakers, even if it is not given when they talk. */
  hasOthers?: boolean;
}

/** About 20 s of sound, in the blocks that resampling asks for. */
const REMEMBERED_READS = 32;

/** Each channel at 16 kHz. A reader decodes all channels at once, so they share what it has lately read. */
function microphonesIn(reader: AudioReader): Promise<SignalSource[]> {
  const { channels, frames: length, sampleRate } = reader.info;
  const recent = new Map<string, Float32Array[]>();
  const readAll = (start: number, count: number): Float32Array[] => {
    const key = `${start} ${count}`;
    const all = recent.get(key) ?? reader.read(start, count);
    recent.set(key, all);
    if (recent.size > (sampleRate === SAMPLE_RATE ? 1 : REMEMBERED_READS)) recent.delete([...recent.keys()][0]);
    return all;
  };
  return Promise.all(
    channelsOf(channels).map((channel) =>
      resampleSource(
        { sampleRate, length, read: (start, count) => readAll(start, count)[channel].slice() },
        SAMPLE_RATE,
      ),
    ),
  );
}

/** Of the latest recording: its speakers are aligned one after another, and in Transcribe its utterances. */
let known: { file: string; probes: Probe[][]; leaks: Map<number, Leak[]> } | undefined;

/**
 * A speaker's channel with the other speakers' voices taken out. Where there are none, the channels are left alone,
 * since a second one may then be a laryngograph or a nasal microphone.
 */
export async function withOwnSpeech<Result>(
  { audioPath, channel, others = [], hasOthers }: SpeakerAudio,
  work: (sound: Sound) => Promise<Result>,
): Promise<Result> {
  if (channel === undefined || !(hasOthers || others.length > 0)) return withSpeech({ audioPath, channel }, work);
  const { leaksInto, probesOf, withoutLeaks } = await import('../../../core/acoustics/leakage.ts');
  const reader = await openAudio(audioPath);
  try {
    channelsOf(reader.info.channels, channel);
    const microphones = await microphonesIn(reader);
    const file = JSON.stringify([audioPath, stampOf(audioPath), reader.info]);
    if (known?.file !== file) known = { file, probes: probesOf(microphones), leaks: new Map() };
    const leaks = known.leaks.get(channel) ?? leaksInto(channel, known.probes);
    known.leaks.set(channel, leaks);
    const source = withoutLeaks(channel, microphones, leaks);
    return await work({ source, duration: reader.info.duration, warnings: reader.warnings });
  } finally {
    reader.close();
  }
}
