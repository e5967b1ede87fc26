// Words with the right speaker on one microphone, from `utterances` and from `transcribe`.
//   node test/bench/voices.ts [dev|train] [PART OF A NAME]

import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Annotation, Interval } from '../../core/annotation/annotation.ts';
import { readAnnotation, writeAnnotation } from '../../core/formats/index.ts';
import { percent, spoken } from '../support/alignment.ts';
import { writeChannels } from '../support/dialogue.ts';
import { readSignal, sharedPath, transcribedSet } from '../support/shared.ts';
import { bySpeaker, draftedWordsRight, takingTurns, trueWordsRight } from '../support/voices.ts';
import { juncture, SCENES, scratch } from './command.ts';
import { publish } from './page.ts';

const [part = 'dev', only = ''] = process.argv.slice(2);

const wordsOf = ({ tiers }: Annotation) =>
  tiers
    .filter(({ name }) => name.endsWith(' - words'))
    .flatMap(({ items }, speaker) => spoken(items as Interval[]).map((word) => ({ ...word, speaker })));

function written(name: string, samples: Float32Array): string {
  const path = join(scratch, `${name}.wav`);
  writeChannels(path, [samples]);
  return path;
}

/** Where the reference has no words, they are model-labelled: its utterances are aligned. */
function aligned(audioPath: string, language: string) {
  return wordsOf(juncture('align', audioPath, '--language', language).read(basename(audioPath, '.opus')).annotation);
}

async function scene(language: string) {
  const name = `${language}-one-microphone`;
  const [audioPath, copy] = [sharedPath('speech', 'scenes', `${name}.opus`), join(scratch, `${name}.opus`)];
  const { annotation } = readAnnotation(
    readFileSync(sharedPath('speech', 'scenes', 'reference', `${name}.TextGrid`)),
    name,
  );
  if (wordsOf(annotation).length > 0) return { audioPath, language, words: wordsOf(annotation) };
  const tiers = annotation.tiers.filter((tier) => !tier.name.includes(' - '));
  cpSync(audioPath, copy);
  writeFileSync(copy.replace(/opus$/, 'TextGrid'), writeAnnotation({ ...annotation, tiers }, 'textgrid').text);
  return { audioPath, language, words: aligned(copy, language) };
}

async function mixedCall(path: string) {
  const [left, right] = [await readSignal(path, 16000, 0), await readSignal(path, 16000, 1)];
  const mix = left.samples.map((sample, n) => (sample + right.samples[n]) / 2);
  return { audioPath: written(basename(path, '.opus'), mix), language: 'en', words: aligned(path, 'en') };
}

async function withNoPauses(...readers: string[]) {
  const { samples, words } = await takingTurns(part as 'train' | 'dev', readers, 8, 0);
  return { audioPath: written(readers.join('-'), samples), language: 'en', words };
}

async function accuracy(): Promise<void> {
  const readers =
    part === 'dev'
      ? [
          ['ftlg0', 'fvmh0'],
          ['marc0', 'mbma1'],
        ]
      : [
          ['faem0', 'falr0'],
          ['madc0', 'mcpm0'],
        ];
  const cases = [
    ...(part === 'dev' ? ['en', 'de'] : []).map(
      (language) => [SCENES[`${language}-one-microphone`], [() => scene(language)]] as const,
    ),
    [
      'Three telephone calls, each mixed to one channel',
      transcribedSet('calls', part as 'train' | 'dev').map(
        ({ audioPath }) =>
          () =>
            mixedCall(audioPath),
      ),
    ] as const,
    ['Two women, and two men, with no pauses', readers.map((pair) => () => withNoPauses(...pair))] as const,
  ];
  for (const [title, makers] of cases.filter(([title]) => title.includes(only))) {
    const [found, drafted, counts] = [{ right: 0, all: 0 }, { right: 0, all: 0 }, [] as number[]];
    for (const make of makers) {
      const { audioPath, language, words } = await make();
      const run = (command: string, ...options: string[]) =>
        juncture(command, audioPath, '--speaker-count', ...options).read(basename(audioPath).split('.')[0]).annotation;
      found.right += words.length * trueWordsRight(words, bySpeaker(run('utterances', '2')));
      found.all += words.length;
      counts.push(run('utterances', 'auto').tiers.length);
      const drafts = bySpeaker(run('transcribe', '2', '--language', language), ' - words');
      drafted.right += drafts.length * draftedWordsRight(words, drafts);
      drafted.all += drafts.length;
    }
    const row = [
      title,
      found.all,
      ...[found, drafted].map(({ right, all }) => percent(right / all)),
      counts.join(', '),
    ];
    publish(
      'voices',
      ['Recording', 'True words', '`utterances`', '`transcribe`', 'Speakers that `auto` finds'],
      [row],
      { isUsual: part === 'dev' },
    );
  }
}

await accuracy();
