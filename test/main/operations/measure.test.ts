import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { DEFAULT_ACOUSTICS as acoustics } from '../../../core/acoustics/settings.ts';
import { acceptAt, handlesAt, moveBoundaries } from '../../../core/annotation/boundary-edits.ts';
import { declareWords } from '../../../core/annotation/doubts.ts';
import { chooseFormants } from '../../../core/annotation/formant-choices.ts';
import { editPitch, ownMarks, placeVoiceOnset } from '../../../core/annotation/own-measures.ts';
import { middleOf, tierNamed } from '../../../core/annotation/tier.ts';
import { valueAt } from '../../../core/dsp/track.ts';
import { version } from '../../../main/files/package.ts';
import { openTalk, wordsIn } from '../../support/interview.ts';
import { runCli } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { speak } from '../../support/synthetic-speech.ts';

const TEXT = 'take a small party to the ocean';

async function aligned() {
  const { signal } = await speak(TEXT);
  const talk = await openTalk((folder) => writeRecording(folder, 'talk', { signal, text: TEXT }));
  await talk.align();
  const table = async (more = {}) => {
    await talk.project.job('measure', {
      path: talk.at('table.csv'),
      acoustics,
      tiers: ['phones'],
      dialect: 'plain',
      ...more,
    });
    return parse(readFileSync(talk.at('table.csv'), 'utf8'), { columns: true });
  };
  const phones = wordsIn(await talk.grid(), 'phones');
  const index = phones.findIndex(({ text }) => text === 'ɔ');
  const ask = (route: string, body: object) =>
    talk.project.call(`/recordings/${talk.id}/${route}`, { channel: null, ...acoustics, ...body });
  return { ...talk, table, phones, index, vowel: phones[index], ask };
}

describe('what a person corrects', () => {
  it('the formants that are chosen are those in the table and in the editor, whatever the settings', async () => {
    const { edit, table, vowel, index, ask } = await aligned();
    const { start, end } = vowel;
    const [shown] = await ask('formant-analyses', { start, end, ceilingsHz: [4650] });
    const hz = shown.formants.slice(0, 2).map((track) => expect.closeTo(valueAt(track, middleOf(vowel)), 0.6));
    await edit((grid) => chooseFormants(grid, 'phones', vowel, 4650));
    for (const more of [{}, { auto: true }, { acoustics: { ...acoustics, pitchFloorHz: 140 } }]) {
      const row = (await table(more))[index];
      expect([Number(row.f1), Number(row.f2)]).toEqual(hz);
    }
    const view = { start: 0, end: 2, pitch: false, intensity: false, formants: true };
    const { formants } = await ask('tracks', { ...view, choices: [{ start, end, choice: 4650 }] });
    expect(formants.slice(0, 2).map((track) => valueAt(track, middleOf(vowel)))).toEqual(
      shown.formants.slice(0, 2).map((track) => expect.closeTo(valueAt(track, middleOf(vowel)), -0.5)),
    );
  });

  it('a stretch of pitch is halved, doubled or unvoiced, in the table too, until that is undone', async () => {
    const { edit, table, vowel, index, undo, grid, align } = await aligned();
    const before = await table();
    await edit((now) => editPitch(now, '', vowel, 'halved'));
    await align();
    const halved = await table();
    expect([Number(halved[index].f0), halved[index].pitch_edit]).toEqual([
      expect.closeTo(before[index].f0 / 2, 1),
      'halved',
    ]);
    expect(halved[1]).toEqual(before[1]);
    await edit((now) => editPitch(now, '', vowel, 'doubled'));
    expect(ownMarks(await grid(), 'pitch', '')).toEqual([]);
    await edit((now) => editPitch(now, '', vowel, 'unvoiced'));
    expect((await table())[index]).toMatchObject({ f0: '', empty: expect.stringContaining('unvoiced by you') });
    await undo();
    expect(await table()).toEqual(before);
  });

  it('a voice onset time that is placed is in the table, also on the command line', async () => {
    const { edit, table, phones, project, at } = await aligned();
    const stop = phones.find(({ text }) => text === 'p');
    const row = async () => (await table()).find(({ label }) => label === 'p');
    expect(await row()).toMatchObject({ vot_checked: 'no', vot_confidence: expect.stringMatching(/^[01]/) });
    await edit((grid) => placeVoiceOnset(grid, '', stop, { burst: stop.end - 0.02, voicing: stop.end + 0.013 }));
    expect(await row()).toMatchObject({ vot: '0.033', vot_checked: 'yes', vot_confidence: '' });
    await project.job('export', { folder: at('out'), format: 'textgrid', approved: [] });
    runCli('measure', at('corpus'), '--annotations', at('out'), '--label', 'p', '-o', at('cli.csv'));
    expect(parse(readFileSync(at('cli.csv'), 'utf8'), { columns: true })).toMatchObject([{ vot: '0.033' }]);
  });
});

it('refuses to measure over a recording', async () => {
  const { project, at } = await aligned();
  const before = readFileSync(at('corpus/talk.wav'));
  expect(await project.job('measure', { path: at('corpus/talk.wav'), acoustics })).toMatchObject({
    state: 'failed',
    summary: expect.stringContaining('is a recording'),
  });
  expect(readFileSync(at('corpus/talk.wav'))).toEqual(before);
});

it('adds syllables as one step, which are no speaker and are not reviewed', async () => {
  const { project, grid, undo, table } = await aligned();
  const queue = () => project.call('/corpus/queue-size', { scope: null, query: null });
  const [before, asked] = [await grid(), await queue()];
  await project.job('syllables');
  const syllables = wordsIn(await grid(), 'syllables').map(({ text }) => text);
  expect(syllables).toHaveLength(9);
  expect([...new Set((await table({ context: true })).map(({ syllable }) => syllable))]).toEqual([
    ...new Set(syllables),
  ]);
  expect([await queue(), (await project.job('syllables')).step]).toEqual([asked, null]);
  await undo();
  expect(await grid()).toEqual(before);
});

it('writes the methods from what was done, with the counts and the citations', async () => {
  const { project, edit, table, phones, vowel, at, undo, app } = await aligned();
  await project.job('splitStops');
  await undo();
  await edit((grid) => acceptAt(grid, tierNamed(grid, 'phones'), [phones[1].start, phones[2].start], true));
  await edit((grid) =>
    moveBoundaries(grid, handlesAt(grid, tierNamed(grid, 'phones'), vowel.start, true), vowel.start + 0.005),
  );
  await edit((grid) => declareWords(grid, tierNamed(grid, 'words'), wordsIn(grid, 'words').at(-1), 'unsaid'));
  await edit((grid) => chooseFormants(grid, 'phones', phones[1], 'left out'));
  await table({ voice: true, acoustics: { ...acoustics, formantCeilingHz: 5000 } });
  const { markdown } = (await project.job('report')).result;
  for (const part of [
    `aligned with Juncture ${version()}, using its bundled model (SHA-256 `,
    'the CMU Pronouncing Dictionary',
    / 2 \([\d.]+%\) were checked and kept, 1 \([\d.]+%\) was moved by hand/,
    'sought below 5000 Hz',
    'We left out 1 word of the transcripts that had not been said and the formants of 1 vowel.',
    /\(Iseli et al., 2007\).*^- Iseli, M\./ms,
  ])
    expect(markdown).toMatch(part);
  expect(markdown).not.toMatch(/Lobanov|closure and release/);

  await app.call('/close', { key: project.key });
  expect(runCli('report', at('corpus')).stdout).toBe(markdown);
  const { counts, work } = JSON.parse(runCli('report', at('corpus'), '--json').stdout);
  const { all, ...kinds } = counts.boundaries;
  expect(Object.values<number>(kinds).reduce((sum, each) => sum + each)).toBe(all);
  expect(work).toMatchObject(
    [{ kind: 'rescan' }, { kind: 'align', language: 'en-us' }, { kind: 'measure', input: { path: 'table.csv' } }].slice(
      -work.length,
    ),
  );
});

it('has a citation file of this version', () => {
  expect(readFileSync(new URL('../../../CITATION.cff', import.meta.url), 'utf8')).toContain(
    `\nversion: ${version()}\n`,
  );
});
