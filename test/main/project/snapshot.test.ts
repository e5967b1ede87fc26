import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readGrid } from '../../../main/project/grids.ts';
import { Project } from '../../../main/project/project.ts';
import { readRecordings } from '../../../main/project/recordings.ts';
import { readSettings, writeSettings } from '../../../main/project/settings.ts';
import { scratch } from '../../support/scratch.ts';

const fixture = (version: number) =>
  readFileSync(join(import.meta.dirname, `../../fixtures/version-${version}.project`));

function contentOf(project: Project) {
  const content = readRecordings(project).map((recording) => [recording, readGrid(project, recording.id)]);
  const settings = readSettings(project);
  project.close();
  return { content, settings };
}

it.each([1, 2, 3])('reads a project of format %i whole, and writes nothing', (version) => {
  const at = scratch({ 'a.juncture': fixture(version) });
  const project = Project.openToRead(at('a.juncture'));
  expect(() => writeSettings(project, { language: 'fr' })).toThrow(/only to be read/);
  const read = contentOf(project);
  expect([readdirSync(at()), readFileSync(at('a.juncture')).equals(fixture(version))]).toEqual([['a.juncture'], true]);
  expect(read).toEqual(contentOf(Project.open(at('a.juncture'))));
});

it('reads from a log what SQLite does, wherever a crash has cut or spoilt it', () => {
  const at = scratch({ 'a.juncture': fixture(3) });
  const project = Project.open(at('a.juncture'));
  // The second round leaves frames of the first behind it in the log.
  for (const rounds of [9, 4]) {
    project.sql('PRAGMA wal_checkpoint(RESTART)').get();
    for (let i = 1; i <= rounds; i++) writeSettings(project, { inventory: `${rounds} `.repeat(2000 * i) });
  }
  const log = readFileSync(at('a.juncture-wal'));
  const seen = new Set<string>();
  for (let part = 0; part <= 40; part++) {
    const end = Math.floor((log.length * part) / 40);
    copyFileSync(at('a.juncture'), at(`${part}.juncture`));
    writeFileSync(
      at(`${part}.juncture-wal`),
      part % 2 ? log.subarray(0, end) : Buffer.from(log).fill(7, end, Math.min(log.length, end + 8)),
    );
    const read = contentOf(Project.openToRead(at(`${part}.juncture`)));
    expect(read).toEqual(contentOf(Project.open(at(`${part}.juncture`))));
    seen.add(read.settings.inventory);
  }
  project.close();
  expect(seen.size).toBeGreaterThan(3);
});

it('refuses a damaged project as one', () => {
  const at = scratch({ 'a.juncture': fixture(3).fill(0x5a, 4096 * 3, 4096 * 9), 'b.juncture': 'hello'.repeat(1000) });
  for (const name of ['a.juncture', 'b.juncture']) expect(() => Project.openToRead(at(name))).toThrow(/is damaged/);
});
