import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { readAnnotation } from '../../../core/formats/index.ts';
import { addMark, intervals, openCorpus, PLANTED, PLANTED_SECONDS, smallCorpus } from '../../support/corpus.ts';
import { elanDocument, lineChanges, mediaDescriptor } from '../../support/elan.ts';
import { runCli, scratch } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';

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

const FIELD = elanDocument(
  { s1: 100, s2: 900 },
  [
    { name: 'tx', items: [['a1', 'She sat.', ['s1', 's2']]] },
    { name: 'ft', type: 'Symbolic_Association', attributes: 'PARENT_REF="tx"', items: [['a2', 'Sie saß.', 'a1']] },
  ],
  { header: mediaDescriptor('bare.wav', 50) },
);
const copiesIn = (folder: string): string[] =>
  readdirSync(folder).flatMap((name) => (name.endsWith('.bak') ? readFileSync(join(folder, name), 'utf8') : []));

it.each(['bare.eaf', 'bare.wav.annotations.eaf'])(
  'writes into %s, wherever it goes, even once it is gone',
  async (name) => {
    const { at, project } = await openCorpus((at) => writeFileSync(at(`corpus/${name}`), FIELD));
    const { recording, grid } = await project.read('bare');
    expect(grid.tiers[0].marks.map(({ time }) => time)).toEqual([0, 0.15, 0.95]);
    await project.edit(recording.id, [addMark(grid.tiers[0].id, 1, 'Oh.')]);
    const exported = async (folder: string, path: string): Promise<string[][]> => {
      const request = { folder, format: 'eaf', recordings: [recording.id] };
      const { obstacles } = (await project.job('planExport', request)).result;
      await project.job('export', { ...request, approved: obstacles.map(({ hash }) => hash) });
      return lineChanges(FIELD, readFileSync(at(path), 'utf8'));
    };
    const [removed, added] = await exported(at('out'), 'out/bare.eaf');
    expect(removed).toEqual([expect.stringContaining('RELATIVE_MEDIA_URL="./bare.wav"')]);
    expect(added.join()).toMatch(/"\.\.\/corpus\/bare.wav".*TIME_VALUE="950".*>Oh\.</);
    expect((await exported('', `corpus/${name}`))[0]).toEqual([]);
    expect((await exported(at('corpus'), `corpus/${name}`))[0]).toEqual([]);
    expect(readdirSync(at('corpus')).filter((each) => each.endsWith('.eaf'))).toEqual([name]);
    expect(copiesIn(at('corpus'))).toEqual([FIELD]);
    rmSync(at(`corpus/${name}`));
    expect(await exported(at('later'), 'later/bare.eaf')).toEqual([removed, added]);
  },
);

it('finds the table beside a recording in a project that has not kept it', async () => {
  const table = 'start,end,text,comment\n0.1,1.0,hello,ask again\n';
  const { at, close } = await openCorpus((at) => writeFileSync(at('corpus/bare.csv'), table));
  await close();
  new Database(at('corpus/corpus.juncture')).exec('DELETE FROM sources').close();
  runCli('export', at('corpus'), '-o', at('out'), '--format', 'csv');
  expect(readFileSync(at('out/bare.csv'), 'utf8')).toBe(table);
});

it('keeps each file that a command replaces by one that holds less, and says what is lost', () => {
  const at = smallCorpus();
  const path = at('corpus/sub/labelled.TextGrid');
  const old = readFileSync(path, 'utf8');
  const { stderr } = runCli('convert', path, path, '--tier', 'words', '--force');
  expect(stderr).toMatch(/kept as labelled.TextGrid.*\.bak. The new file lacks the tiers "phones"/);
  const less = readFileSync(path, 'utf8');
  expect(runCli('convert', path, path, '--force').stderr).toBe('');
  expect(runCli('segment', at('corpus/sub'), '-o', at('corpus/sub'), '--force').stderr).toMatch(
    /lacks the tiers "words"/,
  );
  expect(copiesIn(at('corpus/sub'))).toEqual([old, less]);
}, 60_000);

it('aligns over the recording’s own TextGrid, and leaves its other tiers in it', () => {
  const at = scratch();
  const tiers = {
    text: intervals(PLANTED_SECONDS, 'She sat.'),
    notes: intervals(PLANTED_SECONDS, '', 0.3, '', 0.5, 'door'),
  };
  writeRecording(at(), 'a', { signal: PLANTED.signal, tiers });
  runCli('align', at(), '-o', at(), '--language', 'en', '--force');
  const written = readAnnotation(readFileSync(at('a.TextGrid')), 'a').annotation.tiers;
  expect(written.map(({ name }) => name)).toEqual(expect.arrayContaining(['words', 'phones', 'text']));
  expect([written.at(-1).items, copiesIn(at())]).toEqual([tiers.notes, []]);
}, 60_000);
