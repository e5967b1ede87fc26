import { indexAt } from '../../../core/annotation/find.ts';
import { labelledWords } from '../../../core/annotation/labelled-words.ts';
import { middleOf, spanOf, tierNamed } from '../../../core/annotation/tier.ts';
import { languageFinder } from '../../../core/corpus/utterance-text.ts';
import { count } from '../../../core/count.ts';
import { json, projectRoutes } from '../../api/client.ts';
import { reloadRecording } from '../../editor/document.ts';
import { select } from '../../editor/selection.ts';
import { pronouncingOfTier, selectedPair } from '../../editor/speaker.ts';
import { selectedTier, useEditor } from '../../editor/store.ts';
import { runJob } from '../../state/jobs.ts';
import { notify } from '../../state/notices.ts';
import { allSaved } from '../../state/outbox.ts';
import { pick } from '../../state/pick.ts';
import { inProject, useProject } from '../../state/project.ts';
import { ask, showDialog, type WordToPronounce } from '../../state/shell.ts';

/** The aligned word of the selected speaker that the selection lies in. */
function selectedWord(): WordToPronounce | undefined {
  const { recording, grid, selection } = useEditor.getState();
  const { wordTier, phoneTier } = selectedPair();
  const [tier, phones] = [wordTier, phoneTier].map((name) => tierNamed(grid, name));
  if (!recording || !tier || !phones) return undefined;
  const words = labelledWords({ words: tier.marks, phones: phones.marks, end: grid.end });
  const at = words.findIndex(({ start, end }) => start <= middleOf(selection) && middleOf(selection) < end);
  const word = words[at];
  if (!word || word.text.trim() === '' || word.phones.length === 0) return undefined;
  const spelled = (parts: readonly { text: string }[]): string => parts.flatMap(({ text }) => text || []).join(' ');
  return {
    word: word.text,
    ...pronouncingOfTier(tier),
    marked: languageFinder(grid, selectedPair(), useProject.getState().settings)(word),
    token: {
      place: { recording: recording.id, tier: tier.id, time: middleOf(word) },
      phones: spelled(word.phones),
      phrase: spelled(words.slice(Math.max(0, at - 1), at + 2)),
    },
  };
}

/** Opens the dialog on a word that the user names. */
export async function lookUpWord(): Promise<void> {
  const typed = await ask({ title: 'Change a pronunciation', label: 'Word', initial: '', action: 'Look up' });
  const { language } = useProject.getState().settings;
  if (typed) showDialog({ name: 'pronunciation', word: typed.trim(), language });
}

export async function changePronunciation(): Promise<void> {
  const selected = selectedWord();
  if (selected) showDialog({ name: 'pronunciation', ...selected });
  else await lookUpWord();
}

/** Gives a word other phones, and realigns it. With none, it takes the word's correction back. */
export async function repronounce(
  { word, token }: Pick<WordToPronounce, 'word' | 'token'>,
  phones: string,
  scope: 'token' | 'everywhere',
): Promise<void> {
  await runJob('repronounce', { word, phones, everywhere: scope === 'everywhere', token: token?.place });
  await reloadRecording();
  // The word's edges have moved from under the selection.
  const { recording, grid, selection } = useEditor.getState();
  const tier = selectedTier();
  const isStillThere = recording?.id === token?.place.recording && middleOf(selection) === token?.place.time;
  if (tier && isStillThere && tier.id === token.place.tier)
    select(spanOf(grid, tier, Math.max(0, indexAt(tier.marks, token.place.time))));
}

export async function setDictionary(path: string | null): Promise<void> {
  await runJob('dictionary', { path });
}

export async function chooseDictionary(): Promise<void> {
  const path = await pick({ kind: 'file', title: 'A dictionary: a word and its phones on each line' });
  if (!path) return;
  if (useProject.getState().settings.dictionaryId === '') await setDictionary(path);
  else showDialog({ name: 'dictionary', path });
}

/** The text of a table of letters that the user picks; undefined if they cancel. */
export async function readLetters(): Promise<string | undefined> {
  const path = await pick({ kind: 'file', title: 'A table of letters and their phones' });
  if (!path) return undefined;
  await allSaved();
  const { text, warnings } = await json(projectRoutes.speech.letters.$post({ ...inProject(), json: { path } }));
  if (warnings.length > 0)
    notify(`The table has ${count(warnings.length, 'warning')}.`, { details: warnings, tone: 'warning' });
  return text;
}
