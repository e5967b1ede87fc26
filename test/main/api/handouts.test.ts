import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { acceptAt, handlesAt, moveBoundaries } from '../../../core/annotation/boundary-edits.ts';
import { marksChange } from '../../../core/annotation/change.ts';
import { indexAt } from '../../../core/annotation/find.ts';
import { setLabel } from '../../../core/annotation/label-edits.ts';
import { counterpartsOf, keepMine } from '../../../core/annotation/reconcile.ts';
import { newMark, tierNamed } from '../../../core/annotation/tier.ts';
import { alterTier } from '../../../core/annotation/tier-edits.ts';
import { inProcess, openCorpus } from '../../support/corpus.ts';
import { dialogue, writeChannels } from '../../support/dialogue.ts';
import { openTalk } from '../../support/interview.ts';
import { runCli } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { SENTENCES } from '../../support/synthetic-speech.ts';

const PHONES = 'Anna - phones';
const phones = (grid) => tierNamed(grid, PHONES);
const nudge = (index: number, by: number) => (grid) => {
  const { time } = phones(grid).marks[index];
  return moveBoundaries(grid, handlesAt(grid, phones(grid), time, true), time + by);
};
const checkersOf = (grid) => phones(grid).marks.flatMap(({ checker }, i) => (checker ? `${i} ${checker}` : []));

/** An aligned interview of two people on two microphones, beside a recording that is not handed out. */
async function interview(turns = 4) {
  const spoken = await dialogue(SENTENCES.slice(0, turns), 0.4);
  const talk = await openTalk((folder) => {
    writeChannels(writeRecording(folder, 'talk', { signal: spoken.signal, text: spoken.text }), spoken.channels);
    writeRecording(folder, 'another', { signal: spoken.signal });
  });
  await talk.app.call('/name', { name: 'Al' });
  await talk.align();
  const handOut = async (more = {}) => {
    const job = await talk.project.job('handout', { recordings: [talk.id], folder: talk.at('out'), ...more });
    expect([job.state, job.step], job.summary).toEqual(['done', null]);
    renameSync(talk.at('out'), talk.at('sent'));
    const app = inProcess(talk.at('their home'));
    await app.call('/name', { name: 'Bo' });
    const project = await app.open(talk.at('sent'));
    const grid = async () => (await project.read('talk')).grid;
    return { project, grid, edit: async (changesOf) => project.edit(talk.id, changesOf(await grid())) };
  };
  return { ...talk, handOut, takeBack: () => talk.project.job('merge', { path: talk.at('sent') }) };
}

it('signs what a person checks, keeps the name through labelling and aligning, and puts it in the table', async () => {
  const talk = await interview();
  await talk.edit(nudge(3, 0.004));
  await talk.app.call('/name', { name: 'Cy' });
  await talk.edit((grid) => acceptAt(grid, phones(grid), [phones(grid).marks[4].time], true));
  await talk.edit((grid) => setLabel(phones(grid), 3, 'x'));
  await talk.changeModel();
  await talk.align();
  expect(checkersOf(await talk.grid())).toEqual(['3 Al', '4 Cy']);
  const acoustics = { pitchFloorHz: 75, pitchCeilingHz: 600, formantCeilingHz: 5500, formantCount: 5 };
  await talk.project.job('measure', { path: talk.at('table.csv'), acoustics, tiers: ['phones'], dialect: 'plain' });
  const rows = parse(readFileSync(talk.at('table.csv')), { columns: true });
  expect(rows.find(({ label }) => label === 'x')).toMatchObject({ start_checked_by: 'Al', end_checked_by: 'Cy' });
  expect(rows.filter((row) => row.start_checked === 'no' && row.start_checked_by !== '')).toEqual([]);
});

describe('a handout', () => {
  it('is a project of its own, with the audio, the tiers, the dictionary and the model, and nothing else', async () => {
    const talk = await interview();
    writeFileSync(talk.at('own.dict'), 'shell ʃ æ l');
    await talk.project.job('dictionary', { path: talk.at('own.dict') });
    await talk.changeModel();
    await talk.project.call('/settings', { secrets: 'Ines' });
    const theirs = await talk.handOut();
    const { recordings, settings, handout } = await theirs.project.state();
    expect([recordings, handout]).toMatchObject([[{ name: 'talk', problem: null }], { from: 'corpus' }]);
    expect(settings).toMatchObject({ dictionaryName: 'own.dict', secrets: '', model: expect.any(Number) });
    expect(await theirs.grid()).toEqual(await talk.grid());
    for (const project of [talk.project, theirs.project]) await project.job('align', { recordings: [talk.id] });
    const words = async ({ grid }) => phones(await grid()).marks.map(({ text }) => text);
    expect(await words(theirs)).toEqual(await words(talk));
    expect((await words(theirs)).join('')).toContain('ʃæl');
  });

  it('comes back as one step, changes nothing the second time, and can be taken back again after undo', async () => {
    const talk = await interview();
    const theirs = await talk.handOut();
    await theirs.edit(nudge(3, 0.005));
    await theirs.edit(nudge(8, 0.006));
    await theirs.project.job('repronounce', { word: 'found', phones: 'f aʊ n', everywhere: true });
    await theirs.project.call(`/recordings/${talk.id}/fields`, {
      patch: { status: 'done', notes: 'Creaky.' },
      expected: {},
    });
    await talk.edit(nudge(5, 0.005));
    await talk.edit(nudge(8, -0.006));
    await talk.changeModel();
    await talk.align();
    const all = async () => ({ ...(await talk.project.read('talk')), settings: (await talk.project.state()).settings });
    const before = await all();

    expect(await talk.takeBack()).toMatchObject({ result: { labeller: 'Bo, conflicts', conflicted: [PHONES] } });
    const merged = await all();
    expect(checkersOf(merged.grid)).toEqual(['3 Bo', '5 Al', '8 Al']);
    expect(merged).toMatchObject({
      recording: { status: 'progress', notes: 'Creaky.' },
      settings: { pronunciations: 'found\tf aʊ n' },
    });
    expect(await talk.takeBack()).toMatchObject({ step: null, summary: 'There is nothing new in Bo’s handout.' });
    expect(await all()).toEqual(merged);

    await talk.undo();
    expect(await all()).toMatchObject({ grid: before.grid, settings: before.settings, recording: { notes: '' } });
    await talk.takeBack();
    const asked = { labeller: 'Bo, conflicts', tier: PHONES, toleranceSeconds: 0.001 };
    const { differences } = (await talk.project.job('compare', asked)).result;
    expect(differences).toMatchObject([{ kind: 'moved', proposedTime: phones(await theirs.grid()).marks[8].time }]);

    await talk.edit((grid) => keepMine(grid, counterpartsOf(grid, PHONES, asked.labeller), differences[0]));
    await talk.edit(nudge(3, 0.003));
    await theirs.edit(nudge(1, 0.004));
    expect((await talk.takeBack()).result.conflicted).toEqual([]);
    const last = await talk.grid();
    expect([checkersOf(last), last.tiers.filter(({ labeller }) => labeller)]).toEqual([
      ['1 Bo', '3 Al', '5 Al', '8 Al'],
      [],
    ]);
  });

  it('loses nothing to an older copy of itself, or to one that a second colleague has worked in', async () => {
    const talk = await interview();
    const theirs = await talk.handOut();
    await theirs.edit(nudge(1, 0.004));
    for (const copy of ['older', 'other']) cpSync(talk.at('sent'), talk.at(copy), { recursive: true });
    await theirs.edit(nudge(3, 0.004));
    const other = await talk.app.open(talk.at('other'));
    await other.edit(talk.id, nudge(6, 0.004)((await other.read('talk')).grid));
    const steps = [];
    for (const folder of ['sent', 'older', 'other', 'sent', 'other'])
      steps.push((await talk.project.job('merge', { path: talk.at(folder) })).step !== null);
    expect([steps, checkersOf(await talk.grid())]).toEqual([
      [true, false, true, false, false],
      ['1 Bo', '3 Bo', '6 Al'],
    ]);
  });

  it('goes out and comes back by the command line, from within the corpus too', async () => {
    const { at, app, project, close } = await openCorpus();
    const id = await project.idOf('sub/labelled');
    await close();
    const folder = at('corpus/for Bo');
    expect(runCli('handout', at('corpus'), '-o', folder, 'nothing')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no recording or folder "nothing"'),
    });
    expect(runCli('handout', at('corpus'), '-o', folder).status).toBe(2);
    expect(runCli('handout', at('corpus'), '-o', folder, 'sub', '--labeller', 'Bo')).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(readdirSync(folder, { recursive: true }).toSorted()).toEqual([
      '.juncture-handout',
      'for Bo.juncture',
      'sub',
      'sub/labelled.wav',
    ]);
    expect(runCli('handout', at('corpus'), '-o', folder, 'bare').stderr).toContain('is not empty');

    const theirs = await app.open(folder);
    const { grid } = await theirs.read('sub/labelled');
    await theirs.edit(id, moveBoundaries(grid, handlesAt(grid, grid.tiers[1], 0.4, true), 0.42));
    expect(runCli('merge', at('corpus'), folder)).toMatchObject({
      status: 0,
      stdout: 'Took back Bo’s work in 1 recording.\n',
    });
    expect(runCli('merge', folder, folder).stderr).toContain('is the handout itself');
    expect(runCli('merge', folder, at('corpus')).stderr).toContain('is no handout');
    const again = await app.open(at('corpus'));
    expect((await again.state()).recordings).toHaveLength(2);
    expect((await again.read('sub/labelled')).grid.tiers[1].marks[2]).toMatchObject({ time: 0.42, checker: 'Bo' });
  });

  it('is refused by a project with other audio, and is not made if audio is missing', async () => {
    const [one, other] = [
      await openCorpus(),
      await openCorpus((at) => cpSync(at('corpus/sub/labelled.wav'), at('corpus/bare.wav'))),
    ];
    const recordings = [await one.project.idOf('bare')];
    await one.project.job('handout', { recordings, folder: one.at('out') });
    expect((await other.project.job('merge', { path: one.at('out') })).failures).toEqual([
      expect.stringContaining('not what was handed out'),
    ]);
    rmSync(one.at('corpus/bare.wav'));
    expect((await one.project.job('handout', { recordings, folder: one.at('none') })).summary).toContain('missing');
    expect(existsSync(one.at('none'))).toBe(false);
  });
});

describe('a sample for a second labeller', () => {
  const acceptAll = (grid) =>
    acceptAt(
      grid,
      phones(grid),
      phones(grid).marks.map(({ time }) => time),
      true,
    );
  const stretchesOf = (grid) =>
    tierNamed(grid, 'Anna - sample').marks.flatMap(({ time, text }, i, all) =>
      text ? { start: time, end: all[i + 1].time, text } : [],
    );

  it('follows from its seed, has only checked speech, and shows no boundary, label or confidence', async () => {
    const talk = await interview(8);
    expect(
      (await talk.project.job('handout', { folder: talk.at('early'), sample: { size: 2, seed: 1 } })).summary,
    ).toContain('no phone has been checked');
    await talk.edit(acceptAll);
    const drawn = async (seed: number) => {
      const theirs = await talk.handOut({ sample: { size: 2, seed } });
      const found = { grid: await theirs.grid(), aligning: await theirs.project.job('align', {}) };
      await theirs.project.close();
      rmSync(talk.at('sent'), { recursive: true });
      return found;
    };
    const [first, same, other] = [await drawn(1), await drawn(1), await drawn(2)];
    expect(stretchesOf(first.grid)).toEqual(stretchesOf(same.grid));
    expect(stretchesOf(first.grid)).not.toEqual(stretchesOf(other.grid));
    expect(first.grid.tiers).toMatchObject([
      { name: 'Anna - sample', channel: 0 },
      { name: PHONES, marks: [{ text: '' }] },
    ]);
    const own = phones(await talk.grid()).marks.slice(1);
    for (const { start, end, text } of stretchesOf(first.grid)) {
      expect(SENTENCES.join(' ')).toContain(text);
      expect(own.filter(({ time }) => Math.min(Math.abs(time - start), Math.abs(time - end)) < 0.025)).toEqual([]);
    }
    expect(first.aligning).toMatchObject({
      state: 'failed',
      summary: expect.stringContaining('proposes no boundaries'),
    });
  });

  it('comes back beside one’s own tier, and is scored where both have worked', async () => {
    const talk = await interview(8);
    await talk.edit(acceptAll);
    const theirs = await talk.handOut({ sample: { size: 3, seed: 1 } });
    const mine = await talk.grid();
    const labelled = stretchesOf(await theirs.grid()).slice(0, 2);
    const within = phones(mine).marks.filter(({ time }) =>
      labelled.some(({ start, end }) => time > start && time < end),
    );
    const copied = within.map(({ time, text }, i) =>
      newMark(time + (i === 0 ? -0.03 : 0.002), 'manual', { text: i === 2 ? 'ʔ' : text, typed: true }),
    );
    await theirs.edit((grid) => [
      ...marksChange(phones(grid), [], copied),
      ...alterTier(phones(grid), { name: 'Anna - segs' }),
    ]);
    expect((await talk.takeBack()).result).toMatchObject({ labeller: 'Bo', isSample: true });
    expect(phones(await talk.grid())).toEqual(phones(mine));

    const asked = { labeller: 'Bo', tier: 'phones', toleranceSeconds: 0.02 };
    expect((await talk.project.job('reliability', asked)).summary).toContain('No recording has');
    const { result } = await talk.project.job('reliability', { ...asked, theirTier: 'segs', vowels: true });
    const [n, pairs] = [within.length, within.filter(({ text }) => text).length];
    expect(result).toMatchObject({
      stretches: 2,
      boundaries: { mine: n, theirs: n, agreement: { value: (n - 1) / n } },
      labels: { pairs, same: { value: (pairs - 1) / pairs } },
    });
    const measured = Object.fromEntries(result.measurements.map(({ name, ...rest }) => [name, rest]));
    expect(measured.f2.icc.value).toBeGreaterThan(0.95);
    expect(measured.duration.tokens).toBeLessThan(pairs / 2);

    await talk.edit((grid) => {
      const mark = phones(grid).marks[indexAt(phones(grid).marks, within[0].time)];
      return marksChange(phones(grid), [mark], [{ ...mark, state: 'bulk' }]);
    });
    const printed = JSON.parse(runCli('reliability', talk.at('corpus'), '--their-tier', 'segs', '--json').stdout);
    expect(printed).toMatchObject({ unchecked: 1, boundaries: { mine: n - 1, agreement: { value: 1 } } });
    const compared = await talk.project.job('compare', { ...asked, tier: PHONES, theirTier: 'Anna - segs' });
    expect(compared.result.differences.map(({ kind }) => kind)).toEqual(['moved', 'label']);
  });
});

it('takes a file’s boundaries as proposals, leaves them where they are, and doubts one that is wrong', async () => {
  const talk = await interview();
  await talk.edit(nudge(2, 0.06));
  const [exported, wrong] = [await talk.grid(), phones(await talk.grid()).marks[2].time];
  await talk.project.job('export', {
    recordings: [talk.id],
    folder: talk.at('afresh'),
    format: 'textgrid',
    approved: [],
  });
  cpSync(talk.at('corpus/talk.wav'), talk.at('afresh/talk.wav'));
  const project = await talk.app.open(talk.at('afresh'));
  const { recording, grid: imported } = await project.read('talk');
  expect(recording).toMatchObject({ imported: recording.boundaries, proposals: 0 });

  await project.job('rateImported');
  const { grid } = await project.read('talk');
  const placed = ({ tiers }) => tiers.map(({ marks }) => marks.map(({ time, text }) => [time, text]));
  expect([placed(grid), tierNamed(grid, 'Anna')]).toEqual([placed(exported), tierNamed(imported, 'Anna')]);
  const confidences = phones(grid)
    .marks.slice(1)
    .map(({ confidence }) => confidence)
    .sort();
  expect(confidences[confidences.length >> 1]).toBeGreaterThan(0.7);
  expect(phones(grid).marks[2]).toMatchObject({ time: wrong, state: 'proposed', typed: false });
  expect(phones(grid).marks[2].confidence).toBeLessThan(0.35);
  const queue = await project.call('/corpus/queue', { scope: null, query: null, skip: 0 });
  expect(queue.slice(0, 10).map(({ time }) => time)).toContain(wrong);
  await project.call(`/recordings/${recording.id}/travel`, { direction: 'undo' });
  expect((await project.read('talk')).grid).toEqual(imported);
});
