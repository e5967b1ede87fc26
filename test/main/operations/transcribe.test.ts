import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { DEFAULT_ACOUSTICS } from '../../../core/acoustics/settings.ts';
import { acceptAt, handlesAt, moveBoundaries } from '../../../core/annotation/boundary-edits.ts';
import { confirmDraft, doubtsOf, isDraft } from '../../../core/annotation/drafts.ts';
import { middleOf, tierNamed } from '../../../core/annotation/tier.ts';
import { setUtteranceText, utterancesOf } from '../../../core/annotation/utterance-edits.ts';
import { unalignedAmong } from '../../../core/corpus/unaligned.ts';
import { dialogue, writeChannels } from '../../support/dialogue.ts';
import { openTalk, wordsIn } from '../../support/interview.ts';
import { scriptRecogniser } from '../../support/scripted-recogniser.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';

const NAMES = { wordTier: 'words', phoneTier: 'phones' };
const TEXTS = [
  'my sister found a small shell',
  'nobody knows the name of this machine',
  'she sells fresh lemons',
  'we saw a small moon',
];
const listed = (grid) => utterancesOf(grid, NAMES);
const texts = (grid) => listed(grid).map((each) => `${isDraft(each) ? 'draft: ' : ''}${each.text}`);
const misheard = (grid) =>
  grid.tiers.flatMap(({ doubts = [] }) => doubts.filter(({ reason }) => reason === 'misheard').map(({ text }) => text));

async function interview(more = {}) {
  const talk = await dialogue(TEXTS, 0);
  const script = scriptRecogniser(() => talk.turns);
  const write = (folder: string) =>
    writeChannels(writeRecording(folder, 'talk', { signal: talk.signal, ...more }), talk.channels);
  const open = await openTalk(write);
  const draft = (input = {}) => open.project.job('transcribe', { recordings: [open.id], ...input });
  return { ...open, talk, script, draft, write };
}

async function drafted() {
  const open = await interview();
  await open.draft();
  return open;
}

describe('drafting in a project', () => {
  it('goes from a bare recording to each speaker’s words and phones, as one step of undo', async () => {
    const { draft, grid, talk, undo } = await interview();
    expect((await draft()).summary).toMatch(/^Drafted 4 utterances in 1 recording\. Found American English/);
    const after = await grid();
    expect(texts(after)).toEqual(TEXTS.map((text) => `draft: ${text}`));
    for (const who of [0, 1])
      expect(wordsIn(after, `channel ${who + 1} - words`).map(({ start }) => start)).toEqual(
        talk.wordStarts(who).map((time) => expect.closeTo(time, 0.6)),
      );
    expect(wordsIn(after, 'channel 2 - phones').slice(0, 2)).toMatchObject([{ text: 'n' }, { text: 'oʊ' }]);
    expect(misheard(after)).toEqual(expect.arrayContaining(['small']));
    await undo();
    expect((await grid()).tiers).toEqual([]);
  });

  it('never touches what a person typed, confirmed or checked', async () => {
    const { draft, grid, edit, script } = await drafted();
    await edit((now) => setUtteranceText(listed(now)[0], 'my sister found a tall shell'));
    await edit((now) => confirmDraft(now, listed(now)[1], NAMES));
    await edit((now) =>
      acceptAt(now, tierNamed(now, 'channel 1 - words'), [wordsIn(now, 'channel 1 - words').at(-2).start], true),
    );
    script.hear = (word) => word.toUpperCase();
    expect(await draft()).toMatchObject({ step: null, summary: expect.stringContaining('Nothing was drafted') });
    expect((await draft({ again: true })).summary).toContain('Drafted 1 utterance ');
    expect(texts(await grid())).toEqual([
      'my sister found a tall shell',
      TEXTS[1],
      `draft: ${TEXTS[2]}`,
      'draft: WE SAW A SMALL MOON',
    ]);
    const [typed] = listed(await grid());
    const one = await draft({ utterance: { tier: typed.tier.id, time: middleOf(typed) } });
    expect(one).toMatchObject({ step: null, summary: expect.stringContaining('left alone') });
  });

  it('drafts an utterance whose edges a person has moved, and keeps them', async () => {
    const { project, draft, grid, edit, id } = await interview();
    await project.job('utterances', { recordings: [id] });
    const [{ tier, start }] = listed(await grid());
    await edit((now) => moveBoundaries(now, handlesAt(now, tier, start, false), start - 0.1));
    const [moved] = listed(await grid());
    await draft({ utterance: { tier: tier.id, time: middleOf(moved) } });
    expect(texts(await grid())).toEqual([`draft: ${TEXTS[0]}`, 'xxx', 'xxx', 'xxx']);
    expect(listed(await grid())[0].tier.marks[moved.index]).toMatchObject({ time: moved.start, state: 'manual' });
  });

  it('stores each window at once, and undo takes back a correction made meanwhile before the drafts', async () => {
    const { draft, grid, edit, script, undo } = await interview();
    let meanwhile: string[];
    script.beforeWindow = async ({ audio }) => {
      if (audio.channel === 0) return;
      meanwhile = texts(await grid());
      await edit((now) => setUtteranceText(listed(now)[1], 'typed meanwhile'));
      await edit((now) => confirmDraft(now, listed(now)[0], NAMES));
    };
    await draft();
    expect(meanwhile).toEqual([`draft: ${TEXTS[0]}`, 'xxx', `draft: ${TEXTS[2]}`, 'xxx']);
    expect(texts(await grid())).toEqual([TEXTS[0], 'typed meanwhile', `draft: ${TEXTS[2]}`, `draft: ${TEXTS[3]}`]);
    await undo();
    await undo();
    expect(texts(await grid())).toEqual([`draft: ${TEXTS[0]}`, 'xxx', `draft: ${TEXTS[2]}`, `draft: ${TEXTS[3]}`]);
    expect(await undo()).toMatchObject({ label: 'Draft' });
    expect((await grid()).tiers).toEqual([]);
  });

  it('stops when it is undone', async () => {
    const { draft, grid, script, undo } = await interview();
    script.beforeWindow = async ({ audio }) => audio.channel === 1 && undo();
    expect((await draft()).failures).toEqual([expect.stringContaining('since you undid it')]);
    expect((await grid()).tiers).toEqual([]);
  });

  it('keeps the doubtful words through aligning, until their draft is confirmed or typed over', async () => {
    const { align, grid, edit } = await drafted();
    const before = misheard(await grid());
    await align();
    expect(misheard(await grid())).toEqual(before);
    expect(texts(await grid())).toEqual(TEXTS.map((text) => `draft: ${text}`));
    await edit((now) => confirmDraft(now, listed(now)[0], NAMES));
    await edit((now) => setUtteranceText(listed(now)[3], 'we saw the small moon'));
    await align();
    const after = await grid();
    expect(
      [0, 3].flatMap((i) => doubtsOf(after, listed(after)[i], NAMES)).filter(({ reason }) => reason === 'misheard'),
    ).toEqual([]);
    expect(unalignedAmong(after, listed(after), NAMES)).toEqual([]);
  });

  it('says in the table of measurements which tokens are of drafts', async () => {
    const { project, edit, at } = await drafted();
    await edit((now) => confirmDraft(now, listed(now)[0], NAMES));
    await project.job('measure', {
      path: at('table.csv'),
      acoustics: DEFAULT_ACOUSTICS,
      tiers: ['channel 1 - phones', 'channel 2 - phones'],
    });
    const [header, ...rows] = readFileSync(at('table.csv'), 'utf8')
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','));
    const said = new Set(rows.map((row) => `${row[header.indexOf('utterance')]}: ${row[header.indexOf('draft')]}`));
    expect([...said].sort()).toEqual(TEXTS.map((text, i) => `${text}: ${i === 0 ? 'no' : 'yes'}`).sort());
  });

  it('is still a draft after an export and an import, unless its text was changed in the file', async () => {
    const { project, at, app, write, grid } = await drafted();
    mkdirSync(at('other'));
    write(at('other'));
    await project.job('export', { folder: at('other'), format: 'textgrid', approved: [] });
    const path = at('other/talk.TextGrid');
    writeFileSync(path, readFileSync(path, 'utf8').replace(`"${TEXTS[1]}"`, '"somebody knows"'));
    const other = (await (await app.open(at('other'))).read('talk')).grid;
    expect(texts(other)).toEqual(TEXTS.map((text, i) => (i === 1 ? 'somebody knows' : `draft: ${text}`)));
    expect(other.tiers.map(({ name }) => name)).toEqual((await grid()).tiers.map(({ name }) => name));
    expect(misheard(other)).toEqual(expect.arrayContaining(['small']));
  });

  it('leaves a recording that has a transcript alone', async () => {
    const { draft } = await interview({ text: TEXTS.join('\n') });
    expect(await draft()).toMatchObject({ step: null, summary: expect.stringContaining('no utterance without text') });
  });
});

describe('the language of a draft', () => {
  it('becomes that of a project which has none, and otherwise that of the tier', async () => {
    const { project, draft, grid, script } = await interview();
    script.language.code = 'de';
    await draft();
    expect(await project.state()).toMatchObject({ hasLanguage: true, settings: { language: 'de' } });
    await project.call('/settings', { language: 'en-gb' });
    script.language.code = 'fr';
    await draft({ again: true, findLanguage: true });
    expect((await project.state()).settings.language).toBe('en-gb');
    expect(tierNamed(await grid(), 'channel 1').language).toBe('fr');
  });

  it('is found for each speaker', async () => {
    const { project, draft, grid, script } = await interview();
    script.beforeWindow = async ({ audio }) => Object.assign(script.language, { code: ['en', 'de'][audio.channel] });
    expect((await draft()).summary).toContain('Found American English (en-us) and German (de).');
    expect((await project.state()).settings.language).toBe('en-us');
    expect(listed(await grid()).map(({ tier }) => tier.language)).toEqual([undefined, 'de', undefined, 'de']);
  });

  it('is refused if the recogniser lacks it, or cannot tell it', async () => {
    const { project, draft, grid, script } = await interview();
    script.language.chance = 0.2;
    expect((await draft()).failures).toEqual([expect.stringContaining('cannot tell the language')]);
    await project.call('/settings', { language: 'qu' });
    expect((await draft()).failures).toEqual([expect.stringContaining('does not know the language Quechua (qu)')]);
    expect(texts(await grid())).toEqual(TEXTS.map(() => 'xxx'));
  });
});
