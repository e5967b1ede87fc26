// Phone models trained on `train` and scored on `dev`, by the commands that a user would run.
//   node test/bench/hmm.ts [paper] [variants] [aligning] [memory]

import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { WITHIN_MS } from '../../core/scoring/alignment.ts';
import { edgeErrors, labelsOf, percent, shareWithin, tierOf } from '../support/alignment.ts';
import { type SpeechSet, speechSet } from '../support/shared.ts';
import { juncture, scratch, TITLES } from './command.ts';
import { hardware } from './cost.ts';
import { publish } from './page.ts';

const SETS = ['english', 'german'] as const;
const folderOf = (set: SpeechSet, part: 'train' | 'dev') => dirname(speechSet(set, part)[0].audioPath);
const train = (input: string, options: string) => juncture('train', input, '--jobs', '1', ...options.split(' '));
const tables = (set: SpeechSet, options: string) =>
  train(folderOf(set, 'train'), `--tier segments --test ${folderOf(set, 'dev')} ${options}`).stdout.split('\n');

const figuresOf = (line: string) => line.trim().split(/\s+/).slice(-WITHIN_MS.length);

const PARTS: Record<string, () => void> = {
  paper() {
    const rows = SETS.map((set) => {
      const lines = tables(set, '--preset paper');
      const [differences, chances] = ['Difference', 'p '].map((title) =>
        figuresOf(lines.findLast((line) => line.startsWith(title))),
      );
      return [
        TITLES[set],
        ...differences.map((points, i) => `${Number(points).toFixed(1)}${Number(chances[i]) < 0.05 ? '†' : ''}`),
      ];
    });
    const published = ['The paper, on all of TIMIT', '0.4†', '0.5†', '0.6†', '0.7†', '0.4†', '0.1'];
    publish('vsmsf', ['Points gained', ...WITHIN_MS.map((ms) => `${ms} ms`)], [published, ...rows]);
  },
  variants() {
    const at20 = (line: string) => figuresOf(line)[WITHIN_MS.indexOf(20)];
    const ways = {
      'One Gaussian': '--gaussians 1',
      'Two Gaussians': '--gaussians 2',
      'Six Gaussians': '--gaussians 6',
      'A flat start': '--flat-start',
    };
    const rows = Object.entries(ways).map(([title, options]) => [
      title,
      ...SETS.map((set) => at20(tables(set, `--preset paper --method hmm ${options}`)[2])),
    ]);
    publish('gaussians', ['`hfcc`, % within 20 ms', ...SETS.map((set) => TITLES[set])], rows);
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
        const { read } = juncture('align', folder, '--phones', '--model', model, '--jobs', '1');
        const errors = dev.flatMap((tier, i) => edgeErrors(tier, tierOf(read(String(i)))));
        const shares = [0.01, 0.02, 0.03].map((seconds) => percent(shareWithin(errors, seconds)));
        publish(
          'phone models',
          ['Speech', 'Method', '% within 10 ms', '20 ms', '30 ms'],
          [[TITLES[set], `\`${method}\``, ...shares]],
          { labels: 2 },
        );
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
      const row = [Math.round(4.2 * copies), cpuSeconds.toFixed(0), peakMegabytes.toFixed(0)];
      publish('phone model costs', ['Minutes of speech', 'CPU s', 'Peak MB'], [row]);
    }
  },
};

console.log(hardware());
for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) PARTS[part]();
