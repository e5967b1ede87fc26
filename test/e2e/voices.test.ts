import { expect, it } from 'vitest';
import { appStarter, listen } from '../support/app.ts';
import { dialogue } from '../support/dialogue.ts';
import { hasSmall, MODELS_ENV } from '../support/models.ts';
import { scratch } from '../support/scratch.ts';
import { writeRecording } from '../support/spoken-corpus.ts';
import { durationOf, SENTENCES } from '../support/synthetic-speech.ts';
import { pretendVoices, type Said, scriptedTrack } from '../support/voices.ts';

Object.assign(process.env, MODELS_ENV);
const start = appStarter();

/** Six turns on one microphone. What the encoder would hear of them is scripted. */
async function openTalk(heard = (turns: Said[]) => turns) {
  const at = scratch();
  const { signal, turns } = await dialogue(SENTENCES.slice(0, 6), 0.8);
  const path = writeRecording(at('corpus'), 'talk', { signal });
  await pretendVoices(path, scriptedTrack(heard(turns), durationOf(signal), 12));
  const app = await start({ home: at('home'), path: at('corpus') }, { script: listen });
  await app.window.shown('talk');
  const speakers = async () =>
    (await app.stored('talk')).grid.tiers
      .flatMap(({ name, marks }) => marks.flatMap(({ time, text }) => (text ? [{ name, time }] : [])))
      .sort((a, b) => a.time - b.time)
      .map(({ name }) => name.at(-1))
      .join('');
  return { ...app, speakers };
}

it.skipIf(!hasSmall)(
  'learns a voice from one utterance that is moved, and redoes the others in one step of undo',
  async () => {
    const { window, page, speakers } = await openTalk();
    await window.press('Control+e');
    await expect.poll(speakers).toBe('ssssss');
    await page.getByRole('listbox', { name: 'Utterances' }).getByRole('option').nth(1).click();
    await window.press('Alt+Shift+S');
    await window.answer('B');
    await window.button('Redo them').click();
    await window.notice('Gave 2 utterances to another speaker.');
    expect(await speakers()).toBe('1B1B1B');
    await window.press('Control+z');
    await expect.poll(speakers).toBe('sBssss');
  },
);

it.skipIf(!hasSmall)('finds utterances by voice, and asks about an unsure speaker and an overlap', async () => {
  const { window, page, speakers, stored } = await openTalk((turns) => [
    ...turns.slice(0, 5),
    { speaker: 0, start: turns[3].start + 0.6, end: turns[3].start + 1.4 },
    { ...turns[5], end: turns[5].start + 0.6, start: turns[5].start + 0.5, speaker: 0 },
  ]);
  await window.press('Control+u');
  await page.getByRole('dialog').getByLabel('Speakers').selectOption('2');
  await window.button('This recording').click();
  await window.notice('Found 6 utterances in 1 recording. 2 doubts: 1 unsure speaker, 1 likely overlap.');
  expect(await speakers()).toBe('121211');

  const review = page.getByRole('region', { name: 'Review' });
  await window.press('F9');
  await review.getByText('Two people seem to speak at once').waitFor();
  await review.getByRole('button', { name: 'Add speaker 1' }).waitFor();
  await window.press('Alt+s');
  await review.getByText('Is this speaker 1?').waitFor();
  await window.press('Alt+s');
  await window.notice('The review is finished.');
  expect(await speakers()).toBe('1212112');
  const doubts = (await stored('talk')).grid.tiers.flatMap(({ doubts = [] }) => doubts);
  expect(doubts.map(({ reason, verdict }) => `${reason} ${verdict}`)).toEqual(['overlap right', 'speaker right']);
});
