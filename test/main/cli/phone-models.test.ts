import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { type HmmModel, readModel, type VsmsfModel } from '../../../core/neural/model-file.ts';
import { labelsOf } from '../../support/alignment.ts';
import { wavOf } from '../../support/containers.ts';
import { whiteNoise } from '../../support/noise.ts';
import { BIN } from '../../support/server.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { speakAll } from '../../support/synthetic-speech.ts';

const root = mkdtempSync(join(tmpdir(), 'juncture-phone-models-'));
afterAll(() => rmSync(root, { recursive: true }));
mkdirSync(join(root, 'tmp'));
const env = { ...process.env, TMPDIR: join(root, 'tmp') };
const juncture = (line: string) =>
  spawnSync(process.execPath, [BIN, ...line.split(' ')], { cwd: root, encoding: 'utf8', env });
const model = <Kind>(name: string) => readModel(readFileSync(join(root, name)), name) as Kind;
const row = (text: string, title: string) =>
  text
    .split('\n')
    .findLast((line) => line.startsWith(title))
    ?.split(/ {2,}/)
    .slice(1);

const sentences = (await speakAll()).slice(0, 10);
const NAMES =
  'train/a/x train/a/y train/b/x train/b/y train/b/SA1 test/c/x test/c/y test/d/x test/d/y test/d/SA1'.split(' ');
for (const [i, { signal, phones }] of sentences.entries()) {
  const [part, speaker, name] = NAMES[i].split('/');
  writeRecording(join(root, part, speaker), name, { signal, text: labelsOf(phones).join(' '), tiers: { phones } });
}

test("--preset paper --test prints the paper's tables, by speaker and without the SA sentences", () => {
  const { status, stdout } = juncture(
    'train train -o paper.model --preset paper --no-fold --tolerance 5 --test test --speakers-from folder',
  );
  expect(status).toBe(0);
  const boundaries = (from: number) =>
    sentences.slice(from, from + 4).reduce((sum, one) => sum + one.phones.length - 1, 0);
  expect(stdout).toContain(`${boundaries(0)} boundaries of the training speech`);
  expect(stdout).toContain(`${boundaries(5)} boundaries of the test speech`);
  expect(stdout).toMatch(/t-test over 2 speakers.*\nt\(1\) /s);
  expect(row(stdout, 'vsmsf  ')?.[0]).toBe(row(stdout, 'vsmsf at 5 ms')?.[0]);
  expect(Number(row(stdout, 'vsmsf  ')?.[5])).toBeGreaterThan(70);

  const { sets, choices } = model<VsmsfModel>('paper.model');
  const printed = stdout.split('\n\n').find((table) => table.includes('chosen within 5 ms')) ?? '';
  // From a vowel to a fricative, a glide, a nasal and a stop.
  expect([1, 2, 3, 5].map((column) => row(printed, 'VOW')?.[column])).toEqual(
    [1, 3, 2, 4].map((after) => sets[choices[5 * 7 + after]].parameterisation),
  );
  expect(new Set(choices).size).toBeGreaterThan(2);
});

test('evaluate --against tests the share within each tolerance', () => {
  for (const method of ['hmm', 'vsmsf'])
    juncture(`align test -o ${method} --phones --model paper.model --method ${method}`);
  const [{ against, alignment }, other] = ['vsmsf --against hmm', 'hmm'].map((systems) =>
    JSON.parse(juncture(`evaluate test ${systems} --json`).stdout),
  );
  expect(against.within[1]).toMatchObject({
    toleranceMs: 10,
    files: 5,
    first: alignment.within[10],
    second: other.alignment.within[10],
  });
  expect(juncture('evaluate test vsmsf --against hmm').stdout).toMatch(/\nt\(4\) /);
});

test("every recording of a corpus in TIMIT's layout is trained on, and no temporary file is left", () => {
  mkdirSync(join(root, 'many'));
  const sound = wavOf([whiteNoise(1600).map((sample) => sample / 10)], 8000);
  for (let i = 0; i < 700; i++) {
    writeFileSync(join(root, 'many', `${i}.WAV`), sound);
    // A sample of 600 would leave out a seventh of the recordings.
    const rare = 'iy eh ae aa ow uh ay'.split(' ')[i - 100] ?? 'axr';
    writeFileSync(join(root, 'many', `${i}.PHN`), `0 400 h#\n400 800 kcl\n800 1200 ${rare}\n1200 1600 h#\n`);
  }
  const { stderr } = juncture('train many -o many.model --method hmm --fold');
  expect(stderr).toBe('Trained on 2.3 minutes of speech.\n');
  const { phones } = model<HmmModel>('many.model').set;
  const states = (ipa: string) => phones.find(({ label }) => label === ipa)?.states;
  expect(['i', 'ɛ', 'æ', 'ɑ', 'oʊ', 'ʊ', 'aɪ', 'ɚ', 'k̚'].filter((ipa) => !states(ipa))).toEqual([]);
  expect([states('k̚'), states('ɚ')]).toEqual([states('t̚'), states('ɝ')]);
  expect(readdirSync(join(root, 'tmp'))).toEqual([]);
});

test.each([
  ['--preset paper --method neural', /goes with --method hmm or vsmsf/],
  ['--method hmm --tolerance 10', /--tolerance goes with --method vsmsf/],
  ['--preset paper --speakers-from folder', /goes with --test/],
])('train %s is wrong usage', (options, message) => {
  const { status, stderr } = juncture(`train train -o unused.model ${options}`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
