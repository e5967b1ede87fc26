import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { addMark, openCorpus } from '../../support/corpus.ts';
import { runCli } from '../../support/scratch.ts';

it.each(['the command line', 'the window'])('from %s names a file edited in Praat, and keeps a copy', async (where) => {
  const { at, project } = await openCorpus();
  const request = { folder: at('out'), format: 'textgrid' };
  const replaceAll = async (): Promise<string> => {
    if (where === 'the command line') return runCli('export', at('corpus'), '-o', at('out'), '--force').stderr;
    const approved = (await project.job('planExport', request)).result.obstacles.map(({ hash }) => hash);
    return (await project.job('export', { ...request, approved })).warnings.join();
  };
  await replaceAll();
  const { recording, grid } = await project.read('sub/labelled');
  await project.edit(recording.id, [addMark(grid.tiers[0].id, 0.1)]);
  expect([await replaceAll(), readdirSync(at('out/sub'))]).toEqual(['', ['labelled.TextGrid']]);

  const path = at('out/sub/labelled.TextGrid');
  const exported = readFileSync(path, 'utf8');
  const edited = exported.replace('"sat"', '"set"');
  writeFileSync(path, edited);
  const [, copy] =
    /labelled.TextGrid had been changed by another program.* kept as (.*\.bak)/.exec(await replaceAll()) ?? [];
  expect([readFileSync(path, 'utf8'), readFileSync(at(`out/sub/${copy}`), 'utf8')]).toEqual([exported, edited]);
});
