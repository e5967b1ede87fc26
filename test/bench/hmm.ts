// Phone models trained on `train` and scored on `dev`, by the commands that a user would run.
//   node test/bench/hmm.ts [paper] [variants] [aligning] [memory]
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { edgeErrors, labelsOf, percent, shareWithin, tierOf } from '../support/alignment.ts';
import { type SpeechSet, speechSet } from '../support/shared.ts';
import { juncture, scratch } from './command.ts';
import { hardware } from './cost.ts';

const SETS = ['english', 'german'] as const;
const folderOf = (set: SpeechSet, part: 'train' | 'dev') => dirname(speechSet(set, part)[0].audioPath);
const train = (input: string, options: string) => juncture('train', input, '--jobs', '1', ...options.split(' '));
const tables = (set: SpeechSet, options: string) =>
  train(folderOf(set, 'train'), `--tier segments --test ${folderOf(set, 'dev')} ${options}`).stdout.split('\n');

const PARTS: Record<string, () => void> = {
  paper() {
    for (const set of SETS) console.log([set, ...tables(set, '--preset paper').slice(0, -2)].join('\n'));
  },
  variants() {
    for (const set of SETS) {
      for (const options of ['--gaussians 2', '--gaussians 4', '--gaussians 6', '--flat-start'])
        console.log(set, tables(set, `--preset paper --method hmm ${options}`)[2], options);
      console.log(
        set,
        tables(set, '--method vsmsf --fold').find((line) => line.startsWith('vsmsf')),
        'with the margin',
      );
    }
  },
  /** As `align --phones` is used: a stop is one phone, and the pauses are not given. */
  aligning() {
    for (const set of SETS) {
      const folder = join(scratch, set);
      mkdirSync(folder);
      const dev = speechSet(set, 'dev').map((one, i) => {
        copyFileSync(one.audioPath, join(folder, `${i}.wav`));
        writeFileSync(join(folder, `${i}.txt`), labelsOf(tierOf(one)).join(' '));
        return tierOf(one);
      });
      for (const method of ['hmm', 'vsmsf']) {
        const model = train(folderOf(set, 'train'), `--method ${method}`).stdout.trim();
        const { read, cpuSeconds } = juncture('align', folder, '--phones', '--model', model, '--jobs', '1');
        const errors = dev.flatMap((tier, i) => edgeErrors(tier, tierOf(read(String(i)))));
        const shares = [0.01, 0.02, 0.03].map((seconds) => percent(shareWithin(errors, seconds)));
        console.log(`${set}, ${method}: ${shares.join(', ')} within 10, 20 and 30 ms; ${cpuSeconds.toFixed(1)} CPU s`);
      }
    }
  },
  /** On copies of `english/train`, which lasts 4.2 minutes. */
  memory() {
    for (const copies of [1, 15, 60, 180]) {
      const folder = join(scratch, `copies-${copies}`);
      for (let copy = 0; copy < copies; copy++) {
        mkdirSync(join(folder, String(copy)), { recursive: true });
        for (const { audioPath } of speechSet('english', 'train')) {
          for (const path of [audioPath, audioPath.replace(/wav$/, 'TextGrid')])
            copyFileSync(path, join(folder, String(copy), basename(path)));
        }
      }
      const { cpuSeconds, peakMegabytes } = train(folder, '--method hmm');
      console.log(`${copies} copies: ${cpuSeconds.toFixed(0)} CPU s, ${peakMegabytes.toFixed(0)} MB`);
    }
  },
};

console.log(hardware());
for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) PARTS[part]();
