import { resolve } from 'node:path';
import { speakerOfRecording } from '../../core/corpus/speaker-table.ts';
import { count } from '../../core/count.ts';
import { InputError } from '../../core/errors.ts';
import { writeModel } from '../../core/neural/model-file.ts';
import { writeResult } from '../files/results.ts';
import type { SpeakerOptions } from '../library/options.ts';
import type { PackedExample } from '../operations/learn/examples.ts';
import { type PhoneModelSettings, testPhoneModels, trainPhoneModels } from '../operations/learn/phone-models.ts';
import type { Pool } from '../workers/pool.ts';
import type { Progress } from '../workers/task.ts';
import { gather, warn } from './batch.ts';
import { mappingText, tablesText } from './phone-model-text.ts';
import { type Material, type MaterialOptions, readMaterial } from './training-material.ts';

export interface PhoneModelOptions extends PhoneModelSettings, Pick<SpeakerOptions, 'speakersFrom'> {
  output: string;
  /** Labelled recordings to test on, and how to read them. */
  test?: { inputs: string[] } & Pick<MaterialOptions, 'tier' | 'channel'>;
}

/** The examples to test on, and by the path of each recording what the t-test pairs it under. */
async function readTest(
  test: NonNullable<PhoneModelOptions['test']>,
  speakersFrom: PhoneModelOptions['speakersFrom'],
  training: Material,
  pool: Pool,
): Promise<Material & { groups: Map<string, string> }> {
  const recordings = await gather(test.inputs);
  const material = await readMaterial(recordings, test, pool);
  if (material.labels.length === 0)
    throw new InputError(`${test.inputs.join(', ')}: there are no labelled phones to test on.`);
  const trainedOn = new Set([...training.examples, ...training.transcribed].map(({ audioPath }) => resolve(audioPath)));
  const seen = recordings.filter(({ audioPath }) => trainedOn.has(resolve(audioPath))).length;
  if (seen > 0) warn(`The test has ${count(seen, 'recording')} of the training, so its scores will be too high.`);
  const groups = new Map(
    recordings.map(({ audioPath, name }) => [audioPath, speakersFrom ? speakerOfRecording(name, speakersFrom) : name]),
  );
  return { ...material, groups };
}

/** Trains `hmm` or `vsmsf`, writes the model, and prints what was asked of the paper's tables. */
export async function writePhoneModels(
  material: Material,
  { output, test, speakersFrom, ...settings }: PhoneModelOptions,
  pool: Pool,
  progress: Progress,
): Promise<void> {
  const testing = test && (await readTest(test, speakersFrom, material, pool));
  const trained = await trainPhoneModels(pool, material, settings, progress);
  const { model, tally, seconds, warnings } = trained;
  warnings.forEach(warn);
  writeResult(output, writeModel(model));
  warn(`Trained on ${(seconds / 60).toFixed(1)} minutes of speech.`);
  if (testing) {
    const groupOf = ({ audioPath }: PackedExample): string => testing.groups.get(audioPath) ?? '';
    const tested = await testPhoneModels(pool, testing, trained, settings, groupOf);
    console.log(`${tablesText(trained, tested, settings, speakersFrom ? 'speaker' : 'recording')}\n`);
  } else if (settings.paper && tally && model.method === 'vsmsf') {
    console.log(`${mappingText(model, tally, settings.toleranceMs)}\n`);
  }
}
