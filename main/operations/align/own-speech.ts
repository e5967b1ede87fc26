import type { Leak, Probe } from '../../../core/acoustics/leakage.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import type { AudioReader } from '../../../core/audio/reader.ts';
import { resampleSource } from '../../../core/audio/resample.ts';
import type { SignalSource } from '../../../core/audio/signal.ts';
import { sourceOf } from '../../../core/audio/signal.ts';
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

/** Finding the leaks reads all of a recording this short, so it is kept in memory. */
const KEPT_SECONDS = 90;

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

function inMemory(sources: readonly SignalSource[]): SignalSource[] {
  const [{ length }] = sources;
  const all = sources.map(() => new Float32Array(length));
  const step = 5 * SAMPLE_RATE;
  for (let at = 0; at < length; at += step)
    for (const [channel, source] of sources.entries())
      all[channel].set(source.read(at, Math.min(step, length - at)), at);
  return all.map((samples) => sourceOf({ samples, sampleRate: SAMPLE_RATE }));
}

/** Of the latest recording: its speakers are aligned one after another, and in Transcribe its utterances. */
let known: { file: string; kept?: SignalSource[]; probes: Probe[][]; leaks: Map<number, Leak[]> } | undefined;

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
    const streamed = await microphonesIn(reader);
    const file = JSON.stringify([audioPath, stampOf(audioPath), reader.info]);
    if (known?.file !== file) {
      const kept = reader.info.duration > KEPT_SECONDS ? undefined : inMemory(streamed);
      known = { file, kept, probes: probesOf(kept ?? streamed), leaks: new Map() };
    }
    const leaks = known.leaks.get(channel) ?? leaksInto(channel, known.probes);
    known.leaks.set(channel, leaks);
    const source = withoutLeaks(channel, known.kept ?? streamed, leaks);
    return await work({ source, duration: reader.info.duration, warnings: reader.warnings });
  } finally {
    reader.close();
  }
}

/** Lets `work` ask for each channel of a recording that has several. The file is opened only if it does. */
export async function withChannelsAtHand<Result>(
  audioPath: string,
  work: (channels: () => Promise<SignalSource[]>) => Promise<Result>,
): Promise<Result> {
  let reader: AudioReader | undefined;
  try {
    return await work(async () => {
      reader ??= await openAudio(audioPath);
      return reader.info.channels > 1 ? microphonesIn(reader) : [];
    });
  } finally {
    reader?.close();
  }
}
