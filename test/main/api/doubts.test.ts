import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { DEFAULT_ACOUSTICS as acoustics } from '../../../core/acoustics/settings.ts';
import { acceptMarks, moveBoundaries } from '../../../core/annotation/boundary-edits.ts';
import { declareWords, dismissDoubt, withDoubtsDealtWith, wordsAt } from '../../../core/annotation/doubts.ts';
import { setLabel } from '../../../core/annotation/label-edits.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { readAnnotation } from '../../../core/formats/index.ts';
import { readExamples } from '../../../main/operations/learn/examples.ts';
import { inProcess, intervals, PLANTED } from '../../support/corpus.ts';
import { scratch } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { durationOf, speak } from '../../support/synthetic-speech.ts';
import { untidy } from '../../support/untidy.ts';

let talk: Awaited<ReturnType<typeof untidy>>;
beforeAll(async () => {
  talk = await untidy();
});

async function aligned(recording: Parameters<typeof writeRecording>[2] = talk, prefix = '') {
  const at = scratch();
  writeRecording(at('corpus'), 'talk', recording);
  const app = inProcess(at('home'));
  const project = await app.open(at('corpus'));
  const id = await project.idOf('talk');
  const align = () => project.job('align', { recordings: [id] });
  const read = async () => {
    const { grid, recording } = await project.read('talk');
    const [words, phones] = ['words', 'phones'].map((name) => tierNamed(grid, prefix + name));
    const open = (words?.doubts ?? []).filter(({ verdict }) => verdict === 'open');
    const unsaid = words?.marks.filter((mark) => mark.unsaid).map(({ text }) => text);
    const word = (text: string) => wordsAt(grid, words, grid).find((each) => each.text === text);
    return { grid, recording, words, phones, open, unsaid, word, reasons: open.map(({ reason }) => reason) };
  };
  const job = await align();
  return {
    ...{ at, app, project, id, align, read, job },
    edit: async (changesOf) => project.edit(id, changesOf(await read())),
    undo: () => project.call(`/recordings/${id}/travel`, { direction: 'undo' }),
    queue: () => project.call('/corpus/queue', { scope: null, query: null, skip: 0, withDoubts: true }),
    async retype(span, text: string) {
      const tier = (await read()).words.id;
      return project.job('retype', { recording: id, tier, start: span.start, end: span.end, text });
    },
  };
}

it('stores doubts with the alignment, counts them, lists them first, and undoes them with it', async () => {
  const { at, project, job, align, read, queue, undo } = await aligned();
  expect(job.summary).toContain('2 doubts: 1 unsaid, 1 untranscribed.');
  const { open, recording, unsaid, word } = await read();
  expect([recording.doubts, unsaid]).toEqual([2, ['photographic']]);
  expect(open[1].start).toBeGreaterThanOrEqual(word('sand').end);
  expect(open[1].end - open[1].start).toBeGreaterThan(1.5);

  const [first, second, ...boundaries] = await queue();
  expect([first, second]).toMatchObject([
    { kind: 'doubt', reason: 'unsaid', text: 'photographic', time: word('photographic').start },
    { kind: 'doubt', reason: 'untranscribed', text: '', detail: 'after “sand”, before “the”' },
  ]);
  expect(boundaries.length).toBeGreaterThan(10);
  expect(boundaries.filter(({ time }) => time > first.start && time < first.end)).toEqual([]);
  const unasked = await project.call('/corpus/queue', { scope: null, query: null, skip: 0 });
  expect(unasked.slice(0, 10)).toEqual(boundaries.slice(0, 10));

  await project.job('reportDoubts', { path: at('doubts.csv') });
  expect(readFileSync(at('doubts.csv'), 'utf8')).toMatch(
    /^file,speaker,start,end,reason,text,detail,person\ntalk,,[\d.]+,[\d.]+,unsaid,photographic,.*\ntalk,,.*,untranscribed,,.*\n$/,
  );
  expect((await align()).step).toBeNull();
  await undo();
  expect([(await read()).recording.doubts, await queue()]).toEqual([0, []]);
});

it('remembers what a person answered for as long as the text is the same', async () => {
  const { project, id, align, read, edit, undo } = await aligned();
  await edit(({ words, open }) => dismissDoubt(words, open[1]));
  await edit(({ grid, words, open }) => declareWords(grid, words, open[0], 'unsaid'));
  expect((await read()).recording.doubts).toBe(0);
  await undo();
  expect((await read()).reasons).toEqual(['unsaid']);
  await edit(({ grid, words, open }) => declareWords(grid, words, open[0], 'unsaid'));
  await edit(({ grid, words, word }) => declareWords(grid, words, word('never'), 'unsaid'));
  expect((await align()).summary).not.toContain('doubt');
  expect(await read()).toMatchObject({ reasons: [], unsaid: ['photographic', 'never'] });

  const transcript = talk.text.replace('photographic', 'typographical');
  await project.call(`/recordings/${id}/fields`, { patch: { transcript }, expected: {} });
  await align();
  expect(await read()).toMatchObject({ open: [{ text: 'typographical' }], unsaid: ['typographical', 'never'] });
});

it('keeps an unsaid word marked when its sliver is accepted, and not when it is typed over', async () => {
  const { align, read, edit } = await aligned();
  await edit(({ grid }) => grid.tiers.flatMap((tier) => acceptMarks(tier, tier.marks, 'bulk')));
  await align();
  expect((await read()).unsaid).toEqual(['photographic']);
  expect((await read()).reasons).toContain('unsaid');
  await edit(({ grid, words, word }) => withDoubtsDealtWith(grid, setLabel(words, word('photographic').index, 'uh')));
  expect((await read()).unsaid).toEqual([]);
  expect((await read()).reasons).not.toContain('unsaid');
});

it('ends the doubt about speech with no words once a word is drawn over it, and not for a nudge', async () => {
  const { read } = await aligned();
  const { grid, words, open } = await read();
  const doubt = open.find(({ reason }) => reason === 'untranscribed');
  const index = words.marks.findLastIndex(({ time }) => time < (doubt.start + doubt.end) / 2);
  const removedBy = (time: number) =>
    withDoubtsDealtWith(grid, moveBoundaries(grid, [{ tier: words, index }], time)).flatMap((change) =>
      change.kind === 'doubts' ? change.remove : [],
    );
  expect(removedBy(doubt.start + 0.01)).toEqual([]);
  expect(removedBy(doubt.end - 0.05)).toEqual([doubt]);
});

it('aligns words that are typed for untranscribed speech, or said to be there, in one step that lasts', async () => {
  const { align, read, retype, undo } = await aligned();
  const before = await read();
  await retype(before.open[1], 'could you tell us a bit more about where you grew up');
  const typed = await read();
  expect(typed.reasons).toEqual(['unsaid']);
  expect(typed.word('could').start).toBeCloseTo(before.open[1].start, 0.5);
  expect(typed.phones.marks.map(({ text }) => text).join(' ')).toContain('t ɛ l');
  await undo();
  expect((await read()).grid).toEqual(before.grid);

  await retype(before.open[0], 'photographic');
  await align();
  const { word, reasons, unsaid } = await read();
  expect([reasons.includes('unsaid'), unsaid]).toEqual([false, []]);
  const { grid, phones } = await read();
  const lengths = wordsAt(grid, phones, word('small')).map(({ start, end }) => Math.round(1000 * (end - start)));
  expect(new Set(lengths).size).toBeGreaterThan(1);
  const length = ({ start, end }) => end - start;
  expect(length(word('photographic'))).toBeGreaterThan(2 * length(before.word('photographic')));
  expect(await retype(word('shell'), '…')).toMatchObject({ state: 'failed', step: null });
});

it('retypes a word in the tiers of one speaker among several', async () => {
  const { signal } = await speak('my sister found a small shell');
  const end = durationOf(signal);
  const tiers = { anna: intervals(end, 'my sister found a photographic shell'), ben: intervals(end, 'my sister') };
  const { read, retype } = await aligned({ signal, tiers }, 'anna - ');
  const before = await read();
  await retype(before.word('photographic'), 'small');
  const { grid, word, phones, unsaid } = await read();
  expect(
    wordsAt(grid, phones, word('small'))
      .map(({ text }) => text)
      .join(' '),
  ).toMatch(/^s m \S+ l$/);
  expect(word('small').end - word('small').start).toBeGreaterThan(0.15);
  expect(unsaid).toEqual([]);
  expect(tierNamed(grid, 'ben - words')).toEqual(tierNamed(before.grid, 'ben - words'));
});

it('gives a word that was typed over its own phones, in the tiers of its speaker alone', async () => {
  const { signal } = await speak('my sister found a small shell');
  const end = durationOf(signal);
  const tiers = { anna: intervals(end, 'my sister found a tall shell'), ben: intervals(end, 'my sister') };
  const { project, id, read, edit } = await aligned({ signal, tiers }, 'anna - ');
  await edit(({ words, word }) => setLabel(words, word('tall').index, 'small'));
  const before = await read();
  await project.job('align', { recordings: [id], selection: { ...before.word('small'), speaker: 'anna' } });
  const { grid, word, phones } = await read();
  expect(wordsAt(grid, phones, word('small')).map(({ text }) => text)).toEqual(['s', 'm', expect.any(String), 'l']);
  expect(grid.tiers.filter(({ name }) => !name.startsWith('anna - '))).toEqual(
    before.grid.tiers.filter(({ name }) => !name.startsWith('anna - ')),
  );
});

it('flags a recording for a wrong text, but not once that doubt is dismissed, nor for a selection', async () => {
  const text = 'nobody knows the name of my lemon';
  const { project, id, align, read, edit } = await aligned({ signal: PLANTED.signal, text });
  const status = async () => (await read()).recording.status;
  expect(await status()).toBe('flagged');
  await edit(({ words, open }) => dismissDoubt(words, open[0]));
  await project.call(`/recordings/${id}/fields`, { patch: { status: 'progress' }, expected: {} });
  await align();
  expect([await status(), (await read()).reasons]).toEqual(['progress', []]);

  const selection = { start: 0, end: (await read()).grid.end, text: 'many women were running along the river' };
  await project.job('align', { recordings: [id], selection });
  expect([await status(), (await read()).reasons.length]).toEqual(['progress', 1]);
});

it('never measures or learns from an unsaid word, which stays marked through a TextGrid', async () => {
  const { at, app, project, read } = await aligned();
  const { grid, phones, word } = await read();
  const slivers = wordsAt(grid, phones, word('photographic')).length;
  const measured = await project.job('measure', { path: at('table.csv'), acoustics });
  expect(measured.summary).toContain(`Left out ${slivers + 1} intervals`);
  expect(readFileSync(at('table.csv'), 'utf8')).not.toContain('photographic');
  const plotted = await project.call('/corpus/durations', { tier: 'words' });
  expect(plotted.map(({ label }) => label)).not.toContain('photographic');
  expect(await project.call('/corpus/unsaid', { tier: 'phones' })).toBe(slivers);
  const { findings } = (await project.call('/corpus/checks')).duration;
  expect(findings.filter(({ start }) => start >= word('photographic').start && start < word('shell').start)).toEqual(
    [],
  );
  expect((await project.job('vowels', { tier: 'phones', acoustics })).result.unsaid).toBe(4);

  const audioPath = writeRecording(at('copy'), 'talk', { signal: talk.signal });
  await project.job('export', { folder: at('copy'), format: 'textgrid', approved: [] });
  const path = at('copy/talk.TextGrid');
  const { annotation } = readAnnotation(readFileSync(path), path);
  expect(annotation.tiers.map(({ name }) => name)).toEqual(['words', 'phones', 'unsaid']);
  const copy = (await (await app.open(at('copy'))).read('talk')).grid;
  expect(copy.tiers.map(({ marks }) => marks.filter(({ unsaid }) => unsaid).map(({ text }) => text))).toEqual([
    ['photographic'],
    [],
  ]);
  const {
    examples: [example],
  } = await readExamples({ name: 'talk', audioPath, annotationPaths: [path] }, 'phones');
  expect(example.spans.map(({ start, end }) => [start, end])).toEqual([
    [0, word('photographic').start],
    [word('photographic').end, grid.end],
  ]);
});

it('gives each speaker of a text with labels their own doubts', async () => {
  const text = `A: ${talk.text.replace('\n', '\nB: ').replace('never', 'never typographically')}`;
  const { read } = await aligned({ signal: talk.signal, text }, 'B - ');
  const { grid, unsaid, reasons } = await read();
  expect([unsaid, reasons]).toEqual([['typographically'], ['unsaid']]);
  expect(tierNamed(grid, 'A - words').doubts.map(({ reason }) => reason)).toEqual(['unsaid', 'untranscribed']);
});
