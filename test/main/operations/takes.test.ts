import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { fingerprintOf } from '../../../main/files/identity.ts';
import { APPLICATION_ID, MIGRATIONS } from '../../../main/project/schema.ts';
import { inProcess } from '../../support/corpus.ts';
import { dialogue, writeChannels } from '../../support/dialogue.ts';
import { runCli, scratch } from '../../support/scratch.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';

async function recorded() {
  const talk = await dialogue(['The north wind and the sun.', 'Which of them was stronger?'], 0.4);
  const at = scratch({ 'corpus/take.txt': talk.text });
  const { sampleRate } = talk.signal;
  for (const [i, samples] of talk.channels.entries())
    writeChannels(at(`corpus/take_Tr${i + 1}.WAV`), [samples], sampleRate);
  return { at, talk, sampleRate, app: inProcess(at('home')) };
}

const listOf = async (project) =>
  (await project.state()).recordings.map(({ name, problem }) => `${name} ${problem}`).sort();

/** A project as the release made it, with a checked boundary in each recording. */
function released(
  folder: string,
  recordings: { audio: string; frames: number; sampleRate: number; format: string }[],
): void {
  const db = new Database(join(folder, 'corpus.juncture'));
  db.exec(`${MIGRATIONS.slice(0, 2).join('')} PRAGMA user_version = 2; PRAGMA application_id = ${APPLICATION_ID};`);
  db.exec(`INSERT INTO settings VALUES ('folders', '[""]')`);
  for (const [i, one] of recordings.entries()) {
    const { size, mtimeMs } = statSync(join(folder, one.audio));
    db.prepare(
      `INSERT INTO recordings (name, audio, size, modified, fingerprint, sampleRate, channels, frames, format, start, end, revision, annotated)
       VALUES (:name, :audio, :size, :mtimeMs, :fingerprint, :sampleRate, 1, :frames, :format, 0, :frames / :sampleRate, 1, 1)`,
    ).run({
      ...one,
      name: one.audio.split('.')[0],
      size,
      mtimeMs,
      fingerprint: fingerprintOf(join(folder, one.audio)),
    });
    db.exec(`INSERT INTO tiers (id, recording, name, kind, position) VALUES (${i + 1}, ${i + 1}, 'phones', 'interval', 0);
      INSERT INTO marks (tier, time, text, typed, state) VALUES (${i + 1}, 0, '', 0, 'manual'), (${i + 1}, 0.25, 'a', 1, 'manual')`);
  }
  db.close();
}

it('aligns a take as it does the same channels in one file, and exports beside it', async () => {
  const { at, app, talk, sampleRate } = await recorded();
  writeChannels(at('corpus/whole.wav'), talk.channels, sampleRate);
  writeFileSync(at('corpus/whole.txt'), talk.text);
  const project = await app.open(at('corpus'));
  expect([await listOf(project), project.intake.warnings]).toEqual([['take null', 'whole null'], []]);
  await project.call('/settings', { language: 'en' });
  expect((await project.job('align')).failures).toEqual([]);
  await project.job('export', { folder: '', format: 'textgrid', approved: [] });
  expect(readFileSync(at('corpus/take.TextGrid'), 'utf8')).toBe(readFileSync(at('corpus/whole.TextGrid'), 'utf8'));
  await project.job('export', { folder: '', format: 'eaf', approved: [] });
  expect(readFileSync(at('corpus/take.eaf'), 'utf8')).toContain('RELATIVE_MEDIA_URL="./take_Tr1.WAV"');
  for (const file of ['take_Tr2.WAV', 'take.TextGrid'])
    expect((await app.open(at(`corpus/${file}`))).recording).toBe(await project.idOf('take'));
});

it('reads the offset that an ELAN file gives the tracks of a take, and writes it back', async () => {
  const { at, app } = await recorded();
  const media = (file: string, origin: number) =>
    `<MEDIA_DESCRIPTOR MEDIA_URL="file:///d/${file}" MIME_TYPE="audio/x-wav" TIME_ORIGIN="${origin}"/>`;
  const eaf = `<ANNOTATION_DOCUMENT><HEADER>${media('camera.wav', 2000)}${media('take_Tr1.WAV', 500)}</HEADER>
    <TIME_ORDER><TIME_SLOT TIME_SLOT_ID="a" TIME_VALUE="100"/><TIME_SLOT TIME_SLOT_ID="b" TIME_VALUE="2100"/></TIME_ORDER>
    <TIER TIER_ID="Anna"><ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="a1" TIME_SLOT_REF1="a" TIME_SLOT_REF2="b">
    <ANNOTATION_VALUE>north</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION></TIER></ANNOTATION_DOCUMENT>`;
  writeFileSync(at('corpus/take.eaf'), eaf);
  const project = await app.open(at('corpus'));
  expect((await project.read('take')).grid.tiers[0].marks[1]).toMatchObject({ time: 0.6, text: 'north' });
  await project.job('export', { folder: at('out'), format: 'eaf', approved: [] });
  expect(readFileSync(at('out/take.eaf'), 'utf8')).toMatch(/TIME_ORIGIN="500".*TIME_VALUE="100"/s);
});

it('follows a take that is renamed, misses one of its tracks, and relinks it by any of them', async () => {
  const { at, app, talk, sampleRate } = await recorded();
  const project = await app.open(at('corpus'));
  const move = (from: string, to: string) =>
    [1, 2].map((n) => renameSync(at(`${from}_Tr${n}.WAV`), at(`${to}_Tr${n}.WAV`)));
  const rescanned = () => project.job('rescan').then(() => listOf(project));
  move('corpus/take', 'corpus/anna');
  expect(await rescanned()).toEqual(['anna null']);
  renameSync(at('corpus/anna_Tr2.WAV'), at('aside'));
  expect(await rescanned()).toEqual(['anna missing']);
  renameSync(at('aside'), at('corpus/anna_Tr2.WAV'));
  mkdirSync(at('card'));
  move('corpus/anna', 'card/x');
  await project.job('relink', { recording: 1, path: at('card/x_Tr2.WAV') });
  expect((await project.read('anna')).recording).toMatchObject({ channels: 2, problem: null });
  move('card/x', 'card/anna');
  expect((await project.job('relink', { recording: 1, path: at('card') })).summary).toMatch(/Found 1 of 1/);
  writeChannels(at('card/anna_Tr2.WAV'), [talk.channels[0]], sampleRate);
  expect(await rescanned()).toEqual(['anna changed']);
  for (const n of [1, 2]) rmSync(at(`card/anna_Tr${n}.WAV`));
  writeChannels(at('card/anna.wav'), talk.channels, sampleRate);
  await project.job('relink', { recording: 1, path: at('card') });
  expect((await project.read('anna')).recording).toMatchObject({ audio: '../card/anna.wav', problem: null });
});

it('leaves the tracks of a released project apart, even once they have moved, until both are removed', async () => {
  const { at, app, talk, sampleRate } = await recorded();
  const facts = { frames: talk.channels[0].length, sampleRate, format: 'WAV, 16-bit' };
  released(
    at('corpus'),
    [1, 2].map((n) => ({ ...facts, audio: `take_Tr${n}.WAV` })),
  );
  const project = await app.open(at('corpus'));
  expect(await listOf(project)).toEqual(['take_Tr1 null', 'take_Tr2 null']);
  expect((await app.open(at('corpus/take_Tr2.WAV'))).recording).toBe(2);
  for (const n of [1, 2]) renameSync(at(`corpus/take_Tr${n}.WAV`), at(`corpus/anna_Tr${n}.WAV`));
  await project.job('rescan');
  expect((await project.read('anna_Tr2')).grid.tiers[0].marks[1]).toMatchObject({ time: 0.25, text: 'a' });
  await project.job('removeRecordings', { recordings: [1, 2] });
  await project.job('rescan');
  expect(await listOf(project)).toEqual(['anna null']);
});

it('decodes the video of a released project as it was, until the user asks for all its sound', async () => {
  const at = scratch({ 'corpus/.keep': '' });
  copyFileSync(join(import.meta.dirname, '../../fixtures/audio/two-tracks.mkv'), at('corpus/a.mkv'));
  released(at('corpus'), [{ audio: 'a.mkv', frames: 9216, sampleRate: 16000, format: 'AAC in WebM or Matroska' }]);
  const project = await inProcess(at('home')).open(at('corpus'));
  const heard = async () => {
    const { recording, grid } = await project.read('b');
    const samples = new Float32Array(await project.call('/recordings/1/samples', { first: 0, count: 2000, speed: 1 }));
    return {
      channels: recording.channels,
      isLate: samples.findIndex((x) => Math.abs(x) > 0.1) > 900,
      time: grid.tiers[0].marks[1].time,
    };
  };
  renameSync(at('corpus/a.mkv'), at('corpus/b.mkv'));
  await project.job('rescan');
  expect(await heard()).toEqual({ channels: 1, isLate: true, time: 0.25 });
  await project.job('acceptAudio', { recording: 1 });
  expect(await heard()).toEqual({ channels: 3, isLate: false, time: 0.25 });
  await project.call('/travel', { direction: 'undo' });
  expect(await heard()).toEqual({ channels: 1, isLate: true, time: 0.25 });
});

it('reads a track alone on the command line if only it is named, or if a table has its text', async () => {
  const { at } = await recorded();
  rmSync(at('corpus/take.txt'));
  writeFileSync(at('texts.csv'), 'file,text\ntake_Tr1.WAV,north wind\ntake_Tr2.WAV,which of them');
  runCli('utterances', at('corpus/take_Tr2.WAV'), '-o', at('one'));
  runCli('utterances', at('corpus/take_Tr1.WAV'), at('corpus/take_Tr2.WAV'), '-o', at('both'));
  const { stderr } = runCli(
    'align',
    at('corpus'),
    '--transcripts',
    at('texts.csv'),
    '--language',
    'en',
    '-o',
    at('table'),
  );
  expect(stderr).not.toContain('channels of one recording');
  expect(['one', 'both', 'table'].map((folder) => readdirSync(at(folder)))).toEqual([
    ['take_Tr2.TextGrid'],
    ['take.TextGrid'],
    ['take_Tr1.TextGrid', 'take_Tr2.TextGrid'],
  ]);
});

it.skipIf(!hasShared)('measures the speech beside time code as on its own channel, and says so', () => {
  const [at, input] = [scratch(), (name: string) => sharedPath('formats/fieldwork/timecode-channel', name)];
  const measured = (name: string, ...more: string[]) => {
    const { stderr } = runCli('measure', input('a.wav'), '--annotations', input('labels'), '-o', at(name), ...more);
    return {
      stderr,
      values: readFileSync(at(name), 'utf8')
        .split('\n')
        .map((row) => row.split(',').slice(0, 11)),
    };
  };
  const { stderr, values } = measured('mix.csv');
  expect([stderr, values]).toEqual([
    expect.stringContaining('channel 1 holds time code'),
    measured('own.csv', '--channel', '2').values,
  ]);
});
