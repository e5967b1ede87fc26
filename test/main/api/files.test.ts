import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import Database from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { readAnnotation } from '../../../core/formats/index.ts';
import { copyDatabase } from '../../../main/project/database.ts';
import { addMark, inProcess, openCorpus, PLANTED, SPECTRAL, smallCorpus, TIERS } from '../../support/corpus.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { tone } from '../../support/synthetic.ts';

const retype = (path: string) => writeFileSync(path, readFileSync(path, 'utf8').replace('"sat"', '"set"'));
const samples = (project, id: number) => project.call(`/recordings/${id}/samples`, { first: 100, count: 4 });

describe('opening', () => {
  it('takes in TextGrids and transcripts, names an unreadable file, and picks up new files the next time', async () => {
    const { at, app, project } = await openCorpus();
    const { recording, grid } = await project.read('sub/labelled');
    expect(recording.transcript).toBe('She sat.');
    expect(grid.tiers[1].marks.map(({ time, text, state }) => [time, text, state])).toEqual(
      TIERS.phones.map(({ start, text }) => [start, text, 'imported']),
    );

    writeRecording(at('corpus'), 'new', { signal: tone(200, 1) });
    writeFileSync(at('corpus/broken.wav'), 'not sound at all, only some words');
    copyFileSync(at('corpus/sub/labelled.TextGrid'), at('corpus/BARE.textgrid'));
    const again = await app.open(at('corpus'));
    expect((await again.state()).recordings.map(({ name }) => name).sort()).toEqual(['bare', 'new', 'sub/labelled']);
    expect(again.intake.failures).toEqual([expect.stringContaining('broken.wav')]);
    expect((await again.read('bare')).grid.tiers).toHaveLength(2);
  });

  it('a recording, or its TextGrid, adds that one alone', async () => {
    const at = smallCorpus();
    const project = await inProcess(at('home')).open(at('corpus/sub/labelled.TextGrid'));
    expect((await project.state()).recordings).toMatchObject([{ name: 'labelled', id: project.recording }]);
  });

  it('anything within a project leads to that project', async () => {
    const { at, app, project } = await openCorpus();
    expect(await app.open(at('corpus/sub/labelled.wav'))).toMatchObject({
      key: project.key,
      recording: await project.idOf('sub/labelled'),
    });
    expect((await app.open(at('corpus/sub'))).key).toBe(project.key);
  });

  it('warns of a TextGrid that does not fit its audio', async () => {
    const at = smallCorpus();
    writeRecording(at('corpus/sub'), 'labelled', { signal: tone(200, 0.5) });
    expect((await inProcess(at('home')).open(at('corpus'))).intake.warnings).toEqual([
      expect.stringMatching(/labelled.TextGrid: it runs from 0 to .* lasts 0.500 s/),
    ]);
  });

  it('goes on with a project file that another program replaced, and backs up what was open', async () => {
    const { at, app, project } = await openCorpus();
    const path = at('corpus/corpus.juncture');
    copyDatabase(path, at('older'));
    const { recording, grid } = await project.read('sub/labelled');
    await project.edit(recording.id, [addMark(grid.tiers[0].id, 0.1)]);
    renameSync(at('older'), path);
    expect((await project.state()).fault).toMatch(/replaced the project file/);
    expect((await project.read('sub/labelled')).grid).toEqual(grid);
    const { name } = (await app.call('/backups', { path })).find(({ reason }) => reason === 'before-replacement');
    await app.call('/restore', { path, name });
    expect((await project.read('sub/labelled')).grid.tiers[0].marks[1].time).toBe(0.1);
  });

  it('a folder with no recording makes no project', async () => {
    const at = smallCorpus();
    mkdirSync(at('empty'));
    await expect(inProcess(at('home')).open(at('empty'))).rejects.toThrow(/no recording in/);
    expect(readdirSync(at('empty'))).toEqual([]);
  });

  it('works after the project has moved with its audio', async () => {
    const { at, app, close } = await openCorpus();
    await close();
    renameSync(at('corpus'), at('elsewhere'));
    const moved = await app.open(at('elsewhere'));
    expect((await moved.state()).recordings.map(({ problem }) => problem)).toEqual([null, null]);
    expect(new Float32Array(await samples(moved, await moved.idOf('bare')))[0]).toBeCloseTo(
      PLANTED.signal.samples[100],
      4,
    );
  });
});

describe('audio', () => {
  it('that is missing is reported, and found again by its content', async () => {
    const { at, app, project } = await openCorpus();
    mkdirSync(at('away'));
    renameSync(at('corpus/bare.wav'), at('away/renamed.wav'));
    writeRecording(at('away'), 'bare', {
      signal: { ...PLANTED.signal, samples: PLANTED.signal.samples.map((x) => x / 2) },
    });
    expect((await app.open(at('corpus'))).intake.warnings).toEqual([expect.stringContaining('bare.wav is missing')]);
    const id = await project.idOf('bare');
    await expect(samples(project, id)).rejects.toThrow(/missing/);
    expect((await project.job('relink', { recording: id, path: at('away') })).summary).toBe(
      'Found 1 of 1 missing recording.',
    );
    expect((await project.read('bare')).recording).toMatchObject({ audio: '../away/renamed.wav', problem: null });
  });

  it('that was renamed keeps its tiers, and its TextGrid is not taken for changed', async () => {
    const { at, app, project } = await openCorpus();
    const id = await project.idOf('sub/labelled');
    renameSync(at('corpus/sub'), at('corpus/speaker'));
    await app.open(at('corpus'));
    await app.open(at('corpus'));
    expect((await project.state()).recordings).toHaveLength(2);
    expect((await project.read('speaker/labelled')).recording).toMatchObject({
      id,
      audio: 'speaker/labelled.wav',
      changedFile: null,
    });
  });

  it('that has changed is reported until the user takes it', async () => {
    const { at, project } = await openCorpus();
    writeRecording(at('corpus'), 'bare', { signal: tone(200, 9) });
    const { recording } = await project.read('bare');
    expect(recording.problem).toBe('changed');
    expect((await project.job('acceptAudio', { recording: recording.id })).warnings).toEqual([
      expect.stringContaining('lasts 9.000 s'),
    ]);
    expect((await project.read('bare')).recording).toMatchObject({ problem: null, end: 9 });
  });
});

describe('export', () => {
  const beside = { folder: '', format: 'textgrid' };

  it('asks about a file that it did not write, and not about its own', async () => {
    const { at, project } = await openCorpus();
    const path = at('corpus/sub/labelled.TextGrid');
    const { recording, grid } = await project.read('sub/labelled');
    await project.edit(recording.id, [addMark(grid.tiers[1].id, 0.3, 'say "x"')]);
    const original = readFileSync(path, 'utf8');
    const { obstacles } = (await project.job('planExport', beside)).result;
    expect(obstacles).toMatchObject([{ path, reason: 'foreign' }]);
    await project.job('export', { ...beside, approved: [] });
    expect(readFileSync(path, 'utf8')).toBe(original);
    await project.job('export', { ...beside, approved: [obstacles[0].hash] });
    expect(readAnnotation(readFileSync(path), path).annotation.tiers[1].items[2]).toEqual({
      start: 0.3,
      end: 0.4,
      text: 'say "x"',
    });
    expect((await project.job('planExport', beside)).result.obstacles).toEqual([]);
  });

  it('notices a TextGrid that was changed in Praat, even between the question and the writing', async () => {
    const { at, app, project } = await openCorpus();
    const path = at('corpus/sub/labelled.TextGrid');
    const approved = (await project.job('planExport', beside)).result.obstacles.map(({ hash }) => hash);
    retype(path);
    await project.job('export', { ...beside, approved });
    expect(readFileSync(path, 'utf8')).toContain('"set"');
    expect((await project.job('planExport', beside)).result.obstacles).toMatchObject([{ reason: 'changed' }]);

    await app.open(at('corpus'));
    const { recording, grid } = await project.read('sub/labelled');
    expect([recording.changedFile, grid.tiers[0].marks[2].text]).toEqual(['sub/labelled.TextGrid', 'sat']);
    await project.job('importChanged', { recording: recording.id });
    expect((await project.read('sub/labelled')).grid.tiers.map((tier) => tier.marks[2].text)).toEqual(['set', 'i']);
    await project.call(`/recordings/${recording.id}/travel`, { direction: 'undo' });
    expect((await project.read('sub/labelled')).grid).toEqual(grid);
  });

  it('gives two recordings of one name a file each', async () => {
    const { at, app, project } = await openCorpus();
    copyFileSync(at('corpus/sub/labelled.wav'), at('corpus/bare.aif'));
    await app.open(at('corpus'));
    await project.job('propose', SPECTRAL);
    await project.job('export', { ...beside, approved: [] });
    expect(
      readdirSync(at('corpus'))
        .filter((name) => name.endsWith('TextGrid'))
        .sort(),
    ).toEqual(['bare.TextGrid', 'bare.aif.TextGrid']);
  });

  it('and import again leave unchecked proposals unchecked', async () => {
    const { at, project } = await openCorpus();
    await project.job('propose', SPECTRAL);
    await project.job('export', { ...beside, approved: [] });
    const path = at('corpus/bare.TextGrid');
    writeFileSync(path, readFileSync(path, 'utf8').replace('text = ""', 'text = "new"'));
    const { recording, grid } = await project.read('bare');
    await project.job('importFile', { recording: recording.id, path });
    const [first, ...rest] = (await project.read('bare')).grid.tiers[0].marks;
    expect([first.text, rest]).toEqual(['new', grid.tiers[0].marks.slice(1)]);
  });

  it('says beforehand what a format cannot hold', async () => {
    const { at, project } = await openCorpus();
    expect((await project.job('planExport', { folder: at('out'), format: 'htk' })).result.losses.join()).toMatch(
      /words/,
    );
    expect(existsSync(at('out'))).toBe(false);
  });
});

describe("a colleague's project", () => {
  it('can neither read nor write outside what the user opened', async () => {
    const { at, app, project, close } = await openCorpus();
    await project.job('propose', SPECTRAL);
    await close();
    copyFileSync(at('corpus/bare.wav'), at('private.wav'));
    renameSync(at('corpus/sub/labelled.wav'), at('linked.wav'));
    symlinkSync(at('linked.wav'), at('corpus/sub/labelled.wav'));
    rmSync(at('corpus/bare.wav'));
    new Database(at('corpus/corpus.juncture'))
      .exec(
        `UPDATE recordings SET audio = '../private.wav', name = '../escaped' WHERE name = 'bare'; UPDATE settings SET value = '[".."]' WHERE key = 'folders'`,
      )
      .close();

    const opened = await app.open(at('corpus/corpus.juncture'));
    const { recordings } = await opened.state();
    expect(recordings).toHaveLength(2);
    for (const { id } of recordings) await expect(samples(opened, id)).rejects.toThrow(/missing/);
    await opened.job('export', { folder: at('out'), format: 'textgrid', approved: [] });
    expect((await opened.job('export', { folder: '', format: 'textgrid', approved: [] })).failures).toHaveLength(2);
    expect(readdirSync(at()).filter((name) => name.endsWith('.TextGrid'))).toEqual([]);
    expect(existsSync(at('out/_/escaped.TextGrid'))).toBe(true);
  });
});
