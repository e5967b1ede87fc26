import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { neuralModelOf, readModel, writeModel } from '../../../core/neural/model-file.ts';

const bytes = readFileSync(new URL('../../../core/neural/bundled.model', import.meta.url));
const model = neuralModelOf(readModel(bytes, 'bundled'));

test('the bundled model is under 2 MB, and is written back byte for byte', () => {
  expect(bytes.length).toBeLessThan(2e6);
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
