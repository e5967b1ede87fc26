import { mkdirSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { acceptMarks, removeBoundaries } from '../../../core/annotation/boundary-edits.ts';
import { closes, isClosure } from '../../../core/annotation/closures.ts';
import { annotationOf } from '../../../core/annotation/exchange.ts';
import { setSpeakerChannel } from '../../../core/annotation/speaker-edits.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { writeAnnotation } from '../../../core/formats/index.ts';
import { wavOf } from '../../support/containers.ts';
import { inProcess } from '../../support/corpus.ts';
import { scratch } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { type Spoken, speak } from '../../support/synthetic-speech.ts';

const TEXT = 'we see a tall pony in a car';
let spoken: Spoken;
beforeAll(async () => {
  spoken = await speak(TEXT);
});

const releasesOf = ({ marks }) => marks.filter(({ text }, i) => closes(marks[i - 1]?.text ?? '', text));

async function setUp(text = TEXT, settings = {}) {
  const at = scratch();
  writeRecording(at('corpus'), 'one', { signal: spoken.signal, text });
  const project = await inProcess(at('home')).open(at('corpus'));
  await project.call('/settings', settings);
  await project.job('align', {});
  const phones = async () => tierNamed((await project.read('one')).grid, 'phones');
  const edit = async (changes) => project.edit(await project.idOf('one'), changes);
  return { at, project, phones, edit };
}

it('splits stops between their checked edges, once, and as one step of undo', async () => {
  const { project, phones, edit } = await setUp(TEXT, { phoneSet: 'arpabet' });
  await edit(acceptMarks(await phones(), (await phones()).marks.slice(1)));
  const before = await phones();
  const { summary, step, failures } = await project.job('splitStops', {});
  expect([summary, failures]).toEqual(['Split 3 stops into closure and release.', []]);
  const after = await phones();
  const releases = releasesOf(after);
  expect(after.marks.map(({ text }) => text).join(' ')).toMatch(/TCL T .* PCL P .* KCL K /);
  expect(releases.map(({ state, confidence }) => state === 'proposed' && confidence > 0.2)).toEqual([true, true, true]);
  const edges = (marks) => marks.map(({ time, state }) => [time, state]);
  expect(edges(after.marks.filter((mark) => !releases.includes(mark)))).toEqual(edges(before.marks));
  expect((await project.job('splitStops', {})).summary).toBe('There was no stop to split.');
  expect(await phones()).toEqual(after);
  await project.call('/travel', { step, direction: 'undo' });
  expect(await phones()).toEqual(before);
});

it.each([
  ['words', TEXT, {}],
  ['phones', 'w i s i ə t ɔ l p oʊ n i ɪ n ə k ɑ ɹ', { language: 'phones' }],
])('keeps the stops split, and their checks, when a text of %s is aligned again', async (_, text, settings) => {
  const { project, phones, edit } = await setUp(text, settings);
  await project.job('splitStops', {});
  const split = await phones();
  const checked = [releasesOf(split)[0], split.marks.find((mark) => mark.text === 'p̚')];
  await edit(acceptMarks(split, checked));
  expect((await project.job('align', {})).summary).toBe('Aligned 1 recording.');
  const again = await phones();
  expect(again.marks.map((mark) => mark.text)).toEqual(split.marks.map((mark) => mark.text));
  expect(again.marks.filter(({ state }) => state === 'accepted')).toEqual(
    checked.map((mark) => ({ ...mark, state: 'accepted', checker: expect.any(String) })),
  );
});

it('leaves a stop whose release was removed, and a recording that is done', async () => {
  const { project, phones, edit } = await setUp();
  const { step } = await project.job('splitStops', {});
  const split = await phones();
  await project.call('/travel', { step, direction: 'undo' });
  await edit(removeBoundaries(split, split.marks.indexOf(releasesOf(split)[0])).slice(1));
  const id = await project.idOf('one');
  await project.call(`/recordings/${id}/fields`, { patch: { status: 'done' }, expected: {} });
  expect((await project.job('splitStops', {})).summary).toMatch(/Left alone 1 recording marked as done/);
  expect(releasesOf(await phones())).toEqual([]);
  await project.job('splitStops', { recordings: [id] });
  expect(releasesOf(await phones()).map(({ text }) => text)).toEqual(['p', 'k']);
});

it('splits the tier of each speaker that came from a file, on their own channel', async () => {
  const { at, project } = await setUp();
  const [broad] = annotationOf((await project.read('one')).grid).tiers.filter(({ name }) => name === 'phones');
  await project.job('splitStops', {});
  const expected = releasesOf(tierNamed((await project.read('one')).grid, 'phones')).map(({ time }) => time);
  const { samples, sampleRate } = spoken.signal;
  const chirp = samples.map((_, i) => 0.3 * Math.sin(i * i));
  mkdirSync(at('other'));
  writeFileSync(at('other/two.wav'), wavOf([chirp, samples], sampleRate));
  const tiers = [{ ...broad, name: 'anna - phones' }];
  writeFileSync(
    at('other/two.TextGrid'),
    writeAnnotation({ start: 0, end: broad.items.at(-1).end, tiers }, 'textgrid').text,
  );
  const other = await inProcess(at('home')).open(at('other'));
  const { grid } = await other.read('two');
  await other.edit(await other.idOf('two'), setSpeakerChannel(grid, grid.tiers[0], 1));
  expect((await other.job('splitStops', {})).failures).toEqual([]);
  const [tier] = (await other.read('two')).grid.tiers;
  expect(releasesOf(tier).map(({ time }) => time)).toEqual(expected);
  expect(tier.marks.filter(({ text }) => isClosure(text)).map(({ state }) => state)).toEqual(Array(3).fill('imported'));
});
