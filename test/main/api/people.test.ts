import { readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { DEFAULT_ACOUSTICS } from '../../../core/acoustics/settings.ts';
import { nameSpeaker, renameTierOrSpeaker } from '../../../core/annotation/speaker-edits.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { peopleOf, personOf } from '../../../core/corpus/people.ts';
import { blankRow } from '../../../core/corpus/speaker-table.ts';
import { inProcess, intervals } from '../../support/corpus.ts';
import { dialogue } from '../../support/dialogue.ts';
import { runCli, scratch } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { tone } from '../../support/synthetic.ts';

const rowsIn = (path: string) => parse(readFileSync(path), { columns: true, bom: true });

/** Recordings `one` and `two`, in each of which A says `a` and Ben says `i`. */
async function setUp() {
  const at = scratch();
  const tiers = {
    'A - phones': intervals(1, '', 0.1, 'a', 0.4, ''),
    'Ben - phones': intervals(1, '', 0.5, 'i', 0.9, ''),
  };
  for (const [i, name] of ['one', 'two'].entries())
    writeRecording(at('corpus'), name, { signal: tone(150 + 50 * i, 1), tiers });
  const app = inProcess(at('home'));
  const project = await app.open(at('corpus'));
  const people = async () => {
    const { settings, recordings } = await project.state();
    return peopleOf(settings, recordings);
  };
  return {
    at,
    project,
    names: async () => [...(await people()).keys()],
    set: async (name: string, cells: object) =>
      project.call('/speakers/rows', { rows: [{ ...(await people()).get(name).row, ...cells }] }),
    undo: () => project.call('/travel', { direction: 'undo' }),
    async rename(recording: string, from: string, to: string) {
      const { grid } = await project.read(recording);
      await project.edit(await project.idOf(recording), nameSpeaker(grid, tierNamed(grid, `${from} - phones`), to));
    },
    /** For each token of `a`: its file, speaker, person and formant ceiling. */
    async measured() {
      await project.job('measure', { path: at('table.csv'), acoustics: DEFAULT_ACOUSTICS, query: { label: 'a' } });
      return rowsIn(at('table.csv')).map((row) => [row.file, row.speaker, row.person, row.formant_ceiling].join('|'));
    },
    async found(speaker: string) {
      await project.job('listHits', { query: { label: 'a', speaker }, path: at('hits.csv') });
      return rowsIn(at('hits.csv')).map(({ file, person }) => `${file}|${person}`);
    },
  };
}

describe('a code such as A', () => {
  it('is another person in each recording, until the user says that it is not', async () => {
    const { project, names, measured, found, undo } = await setUp();
    expect(await names()).toEqual(['A (one)', 'A (two)', 'Ben']);
    expect(await measured()).toEqual(['one|A|A (one)|5500', 'two|A|A (two)|5500']);
    expect(await found('A (two)')).toEqual(['two|A (two)']);
    expect(await found('A')).toEqual(['one|A (one)', 'two|A (two)']);
    await project.call('/speakers/same', { sameSpeakers: 'same' });
    expect(await names()).toEqual(['A', 'Ben']);
    expect(await measured()).toEqual(['one|A|A|5500', 'two|A|A|5500']);
    await undo();
    expect((await project.state()).settings.sameSpeakers).toBe('ask');
  });

  it('keeps the settings that the table had for it, whatever the answer', async () => {
    const { project, measured, set } = await setUp();
    await project.call('/speakers/rows', { rows: [{ ...blankRow('A'), formantCeilingHz: 5000 }] });
    expect(await measured()).toEqual(['one|A|A|5000', 'two|A|A|5000']);
    await project.call('/speakers/same', { sameSpeakers: 'different' });
    await set('A (two)', { formantCeilingHz: 6000 });
    expect(await measured()).toEqual(['one|A|A (one)|5000', 'two|A|A (two)|6000']);
  });

  it('keeps its settings when two recordings swap their names', async () => {
    const { at, project, measured, set } = await setUp();
    await set('A (one)', { formantCeilingHz: 5000 });
    const [one, two] = ['one', 'two'].map((name) => readFileSync(at(`corpus/${name}.wav`)));
    writeFileSync(at('corpus/one.wav'), two);
    writeFileSync(at('corpus/two.wav'), one);
    await project.job('relink', { recording: await project.idOf('one'), path: at('corpus') });
    expect(await measured()).toEqual(['one|A|A (one)|5500', 'two|A|A (two)|5000']);
  });

  it('is told apart on the command line too, in a column after the others of its time', async () => {
    const { at } = await setUp();
    const persons = (...more: string[]) => {
      runCli('measure', at('corpus'), '-o', at('cli.csv'), '--label', 'a', '--force', ...more);
      return [
        ...new Set(
          rowsIn(at('cli.csv')).map((row) =>
            Object.entries(row)
              .at(Object.keys(row).indexOf('draft') - 1)
              .join(' '),
          ),
        ),
      ];
    };
    expect(persons('--tracks')).toEqual(['person A (one)', 'person A (two)']);
    expect(persons('--same-speakers', '--points', '20')).toEqual(['person A']);
  });
});

describe('the table of speakers', () => {
  it('names, merges and parts people, changes no tier, and undoes each step', async () => {
    const { project, names, measured, found, set, undo } = await setUp();
    const { grid, recording } = await project.read('two');
    await set('A (one)', { formantCeilingHz: 5000 });
    await project.call('/speakers/name', { person: 'A (one)', name: 'Anna' });
    await project.call('/speakers/name', { person: 'Ben', name: 'P2' });
    const merging = { person: 'A (two)', name: 'Anna', id: 'sent twice' };
    for (const _ of [1, 2]) await project.call('/speakers/name', merging);
    expect(await names()).toEqual(['Anna', 'P2']);
    expect(await measured()).toEqual(['one|A|Anna|5000', 'two|A|Anna|5000']);
    expect(await found('Anna')).toEqual(['one|Anna', 'two|Anna']);
    await project.call('/speakers/assign', { recording: recording.id, speaker: 'Ben', name: 'Bert' });
    expect(await names()).toEqual(['Anna', 'Bert', 'P2']);
    expect((await project.read('two')).grid).toEqual(grid);
    for (const _ of ['parting', 'merging']) await undo();
    expect(await names()).toEqual(['A (two)', 'Anna', 'P2']);
    for (const _ of ['P2', 'Anna']) await undo();
    expect(await measured()).toEqual(['one|A|A (one)|5000', 'two|A|A (two)|5500']);
  });

  it('says who is who in its file, for the command line and for another project', async () => {
    const [{ at, project, set }, other] = [await setUp(), await setUp()];
    await project.call('/speakers/name', { person: 'A (one)', name: 'Anna' });
    await set('A (two)', { formantCeilingHz: 6000 });
    await project.call('/speakers/export', { path: at('people.csv'), rows: (await project.state()).settings.speakers });
    runCli('measure', at('corpus'), '-o', at('cli.csv'), '--label', 'a', '--speakers', at('people.csv'));
    expect(rowsIn(at('cli.csv')).map((row) => `${row.person} ${row.formant_ceiling}`)).toEqual([
      'Anna 5500',
      'A (two) 6000',
    ]);
    await other.set('A (two)', { formantCeilingHz: 4000 });
    await other.project.job('importSpeakers', { path: at('people.csv') });
    expect(await other.measured()).toEqual(['one|A|Anna|5500', 'two|A|A (two)|6000']);
    expect(await other.names()).toEqual(['A (two)', 'Anna', 'Ben']);
  });
});

describe('renaming a speaker', () => {
  it('takes their settings along, in the same step of undo', async () => {
    const { project, names, measured, set, rename, undo } = await setUp();
    await set('A (one)', { language: 'de', formantCeilingHz: 5000 });
    const { settings: before } = await project.state();
    await rename('one', 'A', 'Anna');
    expect((await project.state()).settings.speakers).toEqual([
      { ...blankRow('Anna'), language: 'de', formantCeilingHz: 5000 },
    ]);
    expect(await measured()).toEqual(['one|Anna|Anna|5000', 'two|A|A (two)|5500']);
    await undo();
    expect([(await project.state()).settings, await names()]).toEqual([before, ['A (one)', 'A (two)', 'Ben']]);
  });

  it('leaves the old row for as long as another recording has that speaker', async () => {
    const { project, set, rename } = await setUp();
    const rows = async () =>
      (await project.state()).settings.speakers.map(({ name, language }) => `${name} ${language}`);
    await set('Ben', { language: 'fr' });
    await rename('one', 'Ben', 'Benoît');
    expect(await rows()).toEqual(['Ben fr', 'Benoît fr']);
    await rename('two', 'Ben', 'Benoît');
    expect(await rows()).toEqual(['Benoît fr']);
  });

  it('does not change who a named person is', async () => {
    const { project, rename } = await setUp();
    await project.call('/speakers/name', { person: 'A (one)', name: 'P1' });
    await rename('one', 'A', 'informant');
    expect(personOf((await project.state()).settings, (await project.read('one')).recording, 'informant').name).toBe(
      'P1',
    );
  });

  it('lets the same transcript be aligned into their tiers again, after a restart and an undo too', async () => {
    const at = scratch();
    const { signal, text } = await dialogue(['my sister found a small shell', 'nobody knows the name'], 0.3);
    writeRecording(at('corpus'), 'talk', { signal, text: text.replace('Anna:', 'A:').replace('Ben:', 'B:') });
    const app = inProcess(at('home'));
    const project = await app.open(at('corpus'));
    const grid = async () => (await project.read('talk')).grid;
    const rename = async (from: string, to: string) =>
      project.edit(1, renameTierOrSpeaker(await grid(), tierNamed(await grid(), from), to));
    await project.job('align');
    await rename('A', 'Ann');
    await rename('Ann', 'Anna');
    await rename('B', 'A');
    for (const direction of ['undo', 'redo']) await project.call('/travel', { direction });
    await app.call('/close', { key: project.key });
    const renamed = await grid();
    expect(renamed.tiers.map(({ name }) => name).join()).toBe('Anna,Anna - words,Anna - phones,A,A - words,A - phones');
    expect((await project.job('align')).failures).toEqual([]);
    expect(await grid()).toEqual(renamed);
  });
});
