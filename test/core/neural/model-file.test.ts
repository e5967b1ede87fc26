import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { networkModel } from '../../../core/aligners/neural/network-model.ts';
import { alignBySearch } from '../../../core/aligners/search/aligner.ts';
import { phoneIntervals } from '../../../core/aligners/transcript.ts';
import { pronouncePhones } from '../../../core/aligners/transcript-to-phones.ts';
import { sourceOf } from '../../../core/audio/signal.ts';
import { InputError } from '../../../core/errors.ts';
import { neuralModelOf, readModel, writeModel } from '../../../core/neural/model-file.ts';
import { segmentNeural } from '../../../core/segmenters/neural.ts';
import { innerTimes, labelsOf } from '../../support/alignment.ts';
import { durationOf, SENTENCES, speak } from '../../support/synthetic-speech.ts';
import { proposedTimes } from '../../support/trials.ts';

const bytes = readFileSync(new URL('../../../core/neural/bundled.model', import.meta.url));
const model = neuralModelOf(readModel(bytes, 'bundled'));

test('the bundled model is under 2.5 MB, and is written back byte for byte', () => {
  expect(bytes.length).toBeLessThan(2.5e6);
  expect(bytes.equals(writeModel(model))).toBe(true);
});

test.each([
  ['another kind of file', Buffer.from('File type = "ooTextFile" and so on'), /not a Juncture model/],
  ['an empty file', new Uint8Array(), /not a Juncture model/],
  ['a later format', Uint8Array.from(bytes).fill(9, 16, 17), /format 9.*Update/],
  ['a file cut short', bytes.subarray(0, bytes.length - 400), /damaged/],
  ['weights that are not numbers', writeModel({ ...model, weights: model.weights.with(5, Number.NaN) }), /damaged/],
  ['weights of another shape', writeModel({ ...model, shape: { ...model.shape, channels: 8 } }), /damaged/],
])('%s is refused by name', (_, given, message) => {
  expect(() => readModel(given, 'anna.model')).toThrow(InputError);
  expect(() => readModel(given, 'anna.model')).toThrow(new RegExp(`^anna.model: .*${message.source}`));
});

test('a model of the first release gives the boundaries that it gave then', async () => {
  const fixture = (name: string) => readFileSync(new URL(`../../fixtures/${name}`, import.meta.url));
  const old = neuralModelOf(readModel(fixture('version-1.model'), 'old'));
  const { segmented, aligned } = JSON.parse(fixture('version-1.model.json').toString());
  const near = (times: number[]) => times.map((time) => expect.closeTo(time, 3));
  const { signal, phones } = await speak(SENTENCES[0]);
  expect(proposedTimes(segmentNeural(sourceOf(signal), {}, old))).toEqual(near(segmented));
  const { placed } = alignBySearch(
    sourceOf(signal),
    pronouncePhones(labelsOf(phones)).transcript,
    { start: 0, end: durationOf(signal) },
    networkModel(old),
  );
  expect(innerTimes(phoneIntervals(placed))).toEqual(near(aligned));
});
