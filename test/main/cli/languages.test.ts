import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readAnnotation } from '../../../core/formats/index.ts';
import { dialogue } from '../../support/dialogue.ts';
import { runCli, scratch } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';

async function aligning(text: (talk) => string | undefined) {
  const at = scratch();
  const talk = await dialogue(['see the moon', 'see the moon'], 0.2);
  const path = writeRecording(at('corpus'), 'talk', { signal: talk.signal, text: text(talk) });
  const align = (...more: string[]) => {
    const { stderr } = runCli('align', path, '-o', at('out'), '--force', '--language', 'en', ...more);
    const { tiers } = readAnnotation(readFileSync(at('out/talk.TextGrid')), 'out').annotation;
    const phones = tiers
      .filter(({ name }) => name.endsWith('phones'))
      .map(({ items }) => items.find((item) => item.text).text);
    return { stderr, phones };
  };
  return { at, talk, align };
}

test('a table of speakers gives one of them a dictionary, by a path from its own folder', async () => {
  const { at, align } = await aligning((talk) => talk.text);
  writeFileSync(at('corpus/ben.dict'), 'see ʃ iː\n');
  writeFileSync(at('speakers.csv'), 'speaker,Dictionary\r\nAnna,\r\nBen,corpus\\ben.dict\r\n');
  expect(align('--speakers', at('speakers.csv')).phones).toEqual(['s', 'ʃ']);
});

test('a file’s language comes before the one for all, and a speaker’s before that', async () => {
  const { at, talk, align } = await aligning(() => undefined);
  const lines = talk.turns.map(
    ({ start, end }, i) => `*S${i}:\tsee the moon . \x15${Math.round(1000 * start)}_${Math.round(1000 * end)}\x15`,
  );
  writeFileSync(at('corpus/talk.cha'), ['@Begin', '@Languages:\tdeu', ...lines].join('\n'));
  writeFileSync(at('speakers.csv'), 'speaker,language\nS1,en\n');
  const { phones, stderr } = align('--speakers', at('speakers.csv'));
  expect(phones).toEqual(['z', 's']);
  expect(stderr).toContain('speaker S0: aligned as German (deu), as its file or its draft says.');
});
