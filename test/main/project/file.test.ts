import { copyFileSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';
import { addManualBoundary } from '../../../core/annotation/boundary-edits.ts';
import { annotationOf } from '../../../core/annotation/exchange.ts';
import { nameSpeaker, presentSpeaker } from '../../../core/annotation/speaker-edits.ts';
import { peopleOf } from '../../../core/corpus/people.ts';
import { readAnalysis } from '../../../main/project/analyses.ts';
import { listBackups, makeBackup } from '../../../main/project/backups.ts';
import { readBaseline } from '../../../main/project/baselines.ts';
import { inspect } from '../../../main/project/database.ts';
import { readDictionaryBytes } from '../../../main/project/dictionary.ts';
import { readGrid } from '../../../main/project/grids.ts';
import { commit, commitSettings, newUndoStep } from '../../../main/project/history.ts';
import { Project } from '../../../main/project/project.ts';
import { readRecordings } from '../../../main/project/recordings.ts';
import { listRemoved } from '../../../main/project/removal.ts';
import { restoreBackup } from '../../../main/project/restore.ts';
import { MIGRATIONS } from '../../../main/project/schema.ts';
import { readSettings, writeSettings } from '../../../main/project/settings.ts';
import { listWithSpeakers } from '../../../main/project/speakers.ts';
import { undoOrRedo } from '../../../main/project/undo.ts';
import { listWork } from '../../../main/project/work.ts';
import { TIERS } from '../../support/corpus.ts';
import { scratch } from '../../support/scratch.ts';

/** A copy of a project as that version of the format stored it. A fixture itself never changes. */
function ofVersion(version: number): string {
  const path = scratch()('old.juncture');
  copyFileSync(join(import.meta.dirname, `../../fixtures/version-${version}.project`), path);
  return path;
}

const versionOne = (): string => ofVersion(1);

function using<Result>(project: Project, use: (project: Project) => Result): Result {
  try {
    return use(project);
  } finally {
    project.close();
  }
}

function tamper(path: string, sql: string): void {
  new Database(path).exec(sql).close();
}

function expectRefusedUntouched(path: string, message: RegExp): void {
  const before = readFileSync(path);
  expect(() => Project.open(path)).toThrow(message);
  expect(readFileSync(path).equals(before)).toBe(true);
}

it('opens a version 1 project whole, with its history', () => {
  using(Project.open(versionOne()), (project) => {
    const [bare, labelled] = readRecordings(project);
    expect(labelled).toMatchObject({
      name: 'sub/labelled',
      transcript: 'She sat.',
      status: 'flagged',
      notes: 'Creaky.',
    });
    expect(readSettings(project)).toMatchObject({ language: 'de', inventory: 'a b' });
    expect(readAnalysis(project, readGrid(project, bare.id).tiers[0].id)?.method).toBe('spectral');
    expect(bare.proposals).toBeGreaterThan(5);
    expect(readGrid(project, labelled.id).tiers[1].marks[2]).toMatchObject({ time: 0.3, text: 'ʲ', state: 'manual' });
    undoOrRedo(project, labelled.id, 'undo');
    expect(annotationOf(readGrid(project, labelled.id)).tiers.map((tier) => tier.items)).toEqual([
      TIERS.words,
      TIERS.phones,
    ]);
  });
});

it('opens a version 2 project whole, with its speakers, its doubts and its history', () => {
  using(Project.open(ofVersion(2)), (project) => {
    const [{ id }] = readRecordings(project);
    const tiers = () => readGrid(project, id).tiers;
    const owners = () =>
      tiers().map(({ name, role, channel }) => [name, role, channel].filter((x) => x !== undefined).join(' '));
    expect(owners().slice(0, 3)).toEqual(['Anna utterances 0', 'Ben utterances mix', 'Anna - words']);
    expect(tiers()[2].marks.flatMap(({ unsaid, text }) => (unsaid ? text : []))).toEqual(['extraordinarily']);
    expect(tiers()[2].doubts).toMatchObject([{ start: 0.5, reason: 'misfit', verdict: 'open' }]);
    expect(readSettings(project).speakers).toMatchObject([
      { name: 'Ben', formantCeilingHz: 5000, columns: { village: 'Nord' } },
    ]);
    undoOrRedo(project, id, 'redo');
    expect(owners().slice(0, 3)).toEqual(['Ada utterances 0', 'Ben utterances mix', 'Ada - words']);
    for (const _ of ['naming', 'the channel', 'the table', 'aligning']) undoOrRedo(project, id, 'undo');
    expect([owners(), readSettings(project).speakers]).toEqual([['Anna utterances 0', 'Ben utterances 1'], []]);
  });
});

it('opens a version 3 project whole, with its people, its dictionaries, a removed recording and its history', () => {
  using(Project.open(ofVersion(3)), (project) => {
    const [talk, ...others] = readRecordings(project);
    const dictionary = () => Buffer.from(readDictionaryBytes(project, readSettings(project).dictionaryId)).toString();
    const people = () => [...peopleOf(readSettings(project), listWithSpeakers(project, 0)).keys()];
    expect([talk.name, others, listRemoved(project).map(({ name }) => name)]).toEqual(['talk', [], ['spare']]);
    expect(presentSpeaker(readGrid(project, talk.id), 'A')).toBe('Anna');
    expect([people(), dictionary()]).toEqual([['Anna', 'Ines'], 'shell ʃ e ɫ']);
    expect(readSettings(project).speakers[0]).toMatchObject({ name: 'Anna', formantCeilingHz: 5000 });
    for (const _ of ['removing', 'the dictionary', 'Ines', 'Anna']) undoOrRedo(project, undefined, 'undo', { own: [] });
    expect([people(), dictionary()]).toEqual([['A (talk)', 'B (talk)'], 'shell ʃ æ l']);
    expect(readRecordings(project)).toHaveLength(2);
  });
});

it('opens a version 4 project whole, with its draft and its record of a job', () => {
  using(Project.open(ofVersion(4)), (project) => {
    const { tiers } = readGrid(project, readRecordings(project)[0].id);
    expect(tiers.filter(({ marks }) => marks.some(({ drafted }) => drafted)).map(({ name }) => name)).toEqual(['Anna']);
    expect(listWork(project)).toMatchObject([{ kind: 'measure', input: { voice: true } }]);
  });
});

it('opens a version 5 project whole, with who checked a boundary and what it took back', () => {
  using(Project.open(ofVersion(5)), (project) => {
    const [{ id }] = readRecordings(project);
    const checkers = () =>
      new Set(readGrid(project, id).tiers.flatMap(({ marks }) => marks.flatMap(({ checker }) => checker ?? [])));
    const { handout, theirStep } = project.sql('SELECT * FROM baselines').get();
    const theirs = Project.open(scratch()('theirs.juncture'));
    onTestFinished(() => theirs.close());
    commitSettings(theirs, { id: theirStep, label: 'Their last' }, { language: 'fr' });
    expect([checkers(), readBaseline(project, theirs, handout, id)?.status]).toEqual([new Set(['Bo']), 'progress']);
    undoOrRedo(project, id, 'undo');
    expect([checkers(), readBaseline(project, theirs, handout, id)]).toEqual([new Set(), undefined]);
  });
});

it('counts the imported boundaries of an older project', () => {
  using(Project.open(versionOne()), (project) => {
    const [, labelled] = readRecordings(project);
    const marks = readGrid(project, labelled.id).tiers.flatMap((tier) => tier.marks.slice(1));
    expect([labelled.imported, labelled.boundaries]).toEqual([9, marks.length]);
  });
});

it('undoes a version 1 step that made a tier, although the tier has been given a speaker since', () => {
  using(Project.open(versionOne()), (project) => {
    const [{ id }] = readRecordings(project);
    const grid = readGrid(project, id);
    commit(project, id, newUndoStep('Name the speaker'), nameSpeaker(grid, grid.tiers[0], 'Anna'));
    expect(readGrid(project, id).tiers[0].speaker).toBe('Anna');
    while (undoOrRedo(project, id, 'undo', 'recording'));
    expect(readGrid(project, id).tiers).toEqual([]);
    while (undoOrRedo(project, id, 'redo', 'recording'));
    expect(readGrid(project, id).tiers).toEqual([{ ...grid.tiers[0], speaker: 'Anna' }]);
  });
});

it("undoes and redoes a version 1 project's steps from under a new one", () => {
  using(Project.open(versionOne()), (project) => {
    const [bare] = readRecordings(project);
    const proposed = readGrid(project, bare.id);
    commit(project, bare.id, newUndoStep('Add'), addManualBoundary(proposed, proposed.tiers[0], 0.0123));
    const labels = [1, 2].map(() => undoOrRedo(project, bare.id, 'undo', 'recording')?.label);
    expect([labels, readGrid(project, bare.id).tiers]).toEqual([['Add', 'Propose boundaries'], []]);
    undoOrRedo(project, bare.id, 'redo');
    expect(readGrid(project, bare.id)).toEqual(proposed);
  });
});

describe('a migration', () => {
  const next = [...MIGRATIONS, 'ALTER TABLE recordings ADD COLUMN speaker TEXT'];

  it('backs up first', () => {
    const path = versionOne();
    expect(using(Project.open(path, { migrations: next }), readRecordings)).toHaveLength(2);
    expect(inspect(path, next)).toBe(next.length);
    expect(inspect(join(`${path}-backups`, listBackups(path)[0].name))).toBe(1);
  });

  it('that fails leaves the old version', () => {
    const path = versionOne();
    expect(() => Project.open(path, { migrations: [...MIGRATIONS, 'DROP TABLE files; nonsense'] })).toThrow(/syntax/);
    expect(inspect(path)).toBe(1);
  });
});

describe('is refused untouched', () => {
  it('when newer', () => {
    const path = versionOne();
    tamper(path, 'PRAGMA user_version = 99');
    expectRefusedUntouched(path, /newer Juncture.*version 99/);
  });

  it('when it brings a trigger along', () => {
    const path = versionOne();
    tamper(path, 'CREATE TRIGGER wipe AFTER INSERT ON marks BEGIN DELETE FROM history; END');
    expectRefusedUntouched(path, /not those of a Juncture project/);
  });

  it("when it is another program's", () => {
    const path = scratch()('other.juncture');
    tamper(path, 'CREATE TABLE things (x)');
    expectRefusedUntouched(path, /some other program/);
  });

  it.each([
    ['cut short', (bytes: Buffer) => bytes.subarray(0, bytes.length / 2)],
    ['overwritten in the middle', (bytes: Buffer) => bytes.fill(0x5a, 4096 * 3, 4096 * 9)],
    ['not a database', () => 'hello'.repeat(1000)],
    ['one byte', () => 'S'],
  ])('when %s', (_, spoil) => {
    const path = versionOne();
    writeFileSync(path, spoil(readFileSync(path)));
    expectRefusedUntouched(path, /is damaged/);
  });
});

it('saves nothing into a file that has been moved away', () => {
  const path = versionOne();
  using(Project.open(path), (project) => {
    renameSync(path, `${path}.moved`);
    expect(() => writeSettings(project, { language: 'fr' })).toThrow(/moved, replaced or deleted/);
  });
});

it('notices an older copy that is written over it straight after another connection has emptied the log', () => {
  const path = versionOne();
  using(Project.open(path), (project) => {
    project.checkpoint();
    copyFileSync(path, `${path}.older`);
    writeSettings(project, { language: 'fr' });
    const worker = Project.join(project.file);
    worker.checkpoint();
    worker.close();
    copyFileSync(`${path}.older`, path);
    expect(project.displacement).toBe('overwritten');
  });
});

describe('backups', () => {
  it('rotate to the newest six and the last of each day', () => {
    const path = versionOne();
    for (const day of [1, 2, 3])
      for (let hour = 0; hour < 8; hour++) makeBackup(path, undefined, new Date(Date.UTC(2030, 0, day, hour)));
    expect(listBackups(path).map(({ made }) => made.slice(8, 13))).toEqual([
      '03T07',
      '03T06',
      '03T05',
      '03T04',
      '03T03',
      '03T02',
      '02T07',
      '01T07',
    ]);
  });

  it('that were made before a restore rotate too, and keep the first of a day', () => {
    const path = versionOne();
    makeBackup(path, 'version-1', new Date(Date.UTC(2029, 0, 1)));
    for (const day of [1, 2, 3, 4])
      for (let hour = 0; hour < 6; hour++) makeBackup(path, 'before-restore', new Date(Date.UTC(2030, 0, day, hour)));
    expect(
      listBackups(path)
        .map(({ made }) => made.slice(8, 13))
        .join(' '),
    ).toBe('04T05 04T04 04T03 04T02 04T00 03T00 02T00 01T00');
    expect(listBackups(path).at(-1).reason).toBe('version-1');
  });

  it('restore, and keep what was there', () => {
    const path = versionOne();
    makeBackup(path);
    using(Project.open(path), (project) => writeSettings(project, { language: 'fr' }));
    restoreBackup(path, listBackups(path)[0].name);
    expect(using(Project.open(path), readSettings).language).toBe('de');
    restoreBackup(path, listBackups(path).find(({ reason }) => reason === 'before-restore').name);
    expect(using(Project.open(path), readSettings).language).toBe('fr');
  });

  it('restore over a damaged project, which is set aside', () => {
    const path = versionOne();
    makeBackup(path);
    writeFileSync(path, 'ruined');
    restoreBackup(path, listBackups(path)[0].name);
    expect(using(Project.open(path), readRecordings)).toHaveLength(2);
    expect(readdirSync(join(path, '..')).filter((name) => name.includes('-damaged-'))).toHaveLength(1);
    expect(() => restoreBackup(path, '../old.juncture')).toThrow(/no backup named/);
  });
});
