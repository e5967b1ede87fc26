// What the encoder hears of a conversation, beside who truly speaks when.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { sourceOf } from '../../core/audio/signal.ts';
import { SAMPLE_RATE } from '../../core/neural/input.ts';
import { FEATURE_WIDTH, STEP_SECONDS, stepCount, voiceFeatures } from '../../core/voices/features.ts';
import { VOICE_MODEL } from '../../core/voices/voiced.ts';
import { writeAtomic } from '../../main/files/write.ts';
import { storedModel } from '../../main/models/store.ts';
import { loadWhisper } from '../../main/models/whisper.ts';
import type { Conversation } from './conversation.ts';
import { SPEECH_STEP_SECONDS, speechSteps } from './talkers.ts';

export interface Hearing {
  features: Float32Array;
  /** For each seat, the share of each step in which they speak. */
  speaking: Float32Array[];
}

export async function hear({ samples, turns }: Conversation): Promise<Hearing> {
  const source = sourceOf({ samples, sampleRate: SAMPLE_RATE });
  const steps = stepCount(source);
  const features = new Float32Array(steps * FEATURE_WIDTH);
  for await (const window of voiceFeatures(source, await loadWhisper(await storedModel(VOICE_MODEL))))
    features.set(window.features, window.firstStep * FEATURE_WIDTH);
  const seats = 1 + Math.max(...turns.map(({ seat }) => seat));
  const speaking = Array.from({ length: seats }, () => new Float32Array(steps));
  for (const { seat, start, samples: said } of turns)
    for (const [index, isSpeech] of speechSteps(said).entries()) {
      const step = Math.floor((start + (index + 0.5) * SPEECH_STEP_SECONDS) / STEP_SECONDS);
      if (isSpeech && step < steps) speaking[seat][step] += SPEECH_STEP_SECONDS / STEP_SECONDS;
    }
  return { features, speaking };
}

/** What `make` gives, kept in a folder if there is one, so that a second run need not wait for the encoder. */
export async function kept<Value>(
  folder: string | undefined,
  name: string,
  make: () => Promise<Value>,
): Promise<Value> {
  if (folder === undefined) return make();
  const path = join(folder, name);
  if (existsSync(path)) return deserialize(readFileSync(path));
  const value = await make();
  writeAtomic(path, serialize(value));
  return value;
}
