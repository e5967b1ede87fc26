import { create } from 'zustand';
import type { Stretch } from '../../../core/aligners/phrases.ts';
import { phrasesOf, retimedPhrases } from '../../../core/aligners/phrases.ts';
import { indexAt } from '../../../core/annotation/find.ts';
import { isRetyped, type LabelledWord, labelledWords } from '../../../core/annotation/labelled-words.ts';
import type { TimedBoundary } from '../../../core/annotation/retiming.ts';
import { applyRetiming } from '../../../core/annotation/retiming.ts';
import { saidWithin } from '../../../core/annotation/said.ts';
import { plainNameOf } from '../../../core/annotation/speakers.ts';
import { type Span, tierNamed } from '../../../core/annotation/tier.ts';
import { languageFinder } from '../../../core/corpus/utterance-text.ts';
import { codePagesOf } from '../../../core/formats/code-pages.ts';
import { textInLanguage } from '../../../core/phones/language-marks.ts';
import { PHONES } from '../../../core/phones/phonetic-words.ts';
import { foldWord } from '../../../core/phones/spelling.ts';
import { tokenise } from '../../../core/phones/transcript.ts';
import { json, projectRoutes } from '../../api/client.ts';
import type { Recording, Settings } from '../../api/types.ts';
import { reloadRecording } from '../../editor/document.ts';
import { edit } from '../../editor/edit.ts';
import { holdsPhones } from '../../editor/phone-tiers.ts';
import { showFilledTier } from '../../editor/propose.ts';
import { pronouncingOfTier, selectedPair } from '../../editor/speaker.ts';
import { heardRecording, selectedLabel, selectedTier, useEditor } from '../../editor/store.ts';
import { middleOf } from '../../editor/view.ts';
import { runJob } from '../../state/jobs.ts';
import { attempt, notify } from '../../state/notices.ts';
import { allSaved } from '../../state/outbox.ts';
import { inProject, useProject } from '../../state/project.ts';
import { ask, focusEditor } from '../../state/shell.ts';
import { saveSettings } from '../../state/sync.ts';

/** Realigning reaches this many intervals to either side, unless a checked boundary comes first. */
const REACH_INTERVALS = 12;

/** The words that the last alignment of the whole corpus had to guess. */
export const useGuesses = create<{ project: string; words: string[] }>(() => ({ project: '', words: [] }));

/** The words that the tiers already have in a selection. */
function wordsWithin(selection: Span): string {
  const { grid } = useEditor.getState();
  const marks = tierNamed(grid, selectedPair().wordTier)?.marks ?? [];
  const within = marks.filter(({ time }, i) => {
    const middle = (time + (marks[i + 1]?.time ?? grid.end)) / 2;
    return middle > selection.start && middle < selection.end;
  });
  return within
    .map(({ text }) => text)
    .filter(Boolean)
    .join(' ');
}

export async function align(scope: 'recording' | 'transcript' | 'selection' | 'corpus'): Promise<void> {
  const { recording, grid, selection } = useEditor.getState();
  const text =
    scope === 'selection'
      ? await ask({
          title: 'Align the selection',
          label: 'What is said',
          initial: saidWithin(grid, selectedTier(), useProject.getState().settings, selection),
          action: 'Align',
        })
      : '';
  if (!recording || text === null) return;
  focusEditor();
  const { result } = await runJob('align', {
    recordings: scope === 'corpus' ? undefined : [recording.id],
    selection: text ? { ...selection, text, speaker: selectedPair().stem || undefined } : undefined,
    fromTranscript: scope === 'transcript',
  });
  if (result && scope === 'corpus') useGuesses.setState({ project: useProject.getState().key, words: result.guessed });
  await showFilledTier(selectedPair().phoneTier);
}

/** In the selected tier if it holds phones, or else in the project's tier of phones; for every speaker. */
export async function splitStops(scope: 'recording' | 'corpus'): Promise<void> {
  const { recording, grid } = useEditor.getState();
  if (!recording) return;
  const selected = selectedTier();
  const own = selected?.kind === 'interval' && selected.labeller === null && holdsPhones(selected.name) && selected;
  await runJob('splitStops', {
    recordings: scope === 'corpus' ? undefined : [recording.id],
    tier: own ? plainNameOf(grid.tiers, own) : undefined,
  });
  await showFilledTier(own ? own.name : selectedPair().phoneTier);
}

/** The words that overlap `span` and were typed over others, whose phones they still have. */
async function retypedWords(span: Span): Promise<LabelledWord[]> {
  const { grid } = useEditor.getState();
  const { wordTier, phoneTier } = selectedPair();
  const own = pronouncingOfTier(selectedTier());
  const [words, phones] = [wordTier, phoneTier].map((name) => tierNamed(grid, name)?.marks ?? []);
  const suspects = labelledWords({ words, phones, end: grid.end }).filter(
    (word) => word.end >= span.start && word.start <= span.end && word.text !== '' && isRetyped(word, []),
  );
  if (suspects.length === 0 || own.language === PHONES) return [];
  await allSaved();
  const languageAt = languageFinder(grid, selectedPair(), useProject.getState().settings);
  const text = suspects.map((word) => textInLanguage(word.text, languageAt(word))).join('\n');
  const found = await json(projectRoutes.speech.pronounce.$post({ ...inProject(), json: { text, ...own } }));
  const variants = new Map(found.map((each) => [foldWord(each.word), each.variants]));
  return suspects.filter((word) => {
    const parts = tokenise(word.text).map((part) => variants.get(foldWord(part.text)) ?? []);
    return isRetyped(word, parts.length === 1 ? parts[0] : [parts.flatMap(([first = []]) => first)]);
  });
}

export function askRealigned({ id }: Recording, speaker: string, stretches: Stretch[]): Promise<TimedBoundary[][]> {
  return json(
    projectRoutes.speech.realign.$post({
      ...inProject(),
      json: { recording: id, speaker, stretches, channel: heardRecording()?.channel },
    }),
  );
}

/** Realigns the labelled proposals around the cursor, between the checked boundaries. A retyped word gets its own phones. */
export async function realign(): Promise<void> {
  const { recording, grid, selection } = useEditor.getState();
  const { wordTier, phoneTier, stem } = selectedPair();
  const tier = selectedTier()?.name === wordTier ? tierNamed(grid, phoneTier) : selectedTier();
  if (!recording || tier?.kind !== 'interval') return;
  const at = indexAt(tier.marks, middleOf(selection));
  const [first, last] = [Math.max(0, at - REACH_INTERVALS), Math.min(tier.marks.length - 1, at + REACH_INTERVALS)];
  const retyped =
    tier.name === phoneTier ? await retypedWords({ start: tier.marks[first].time, end: tier.marks[last].time }) : [];
  if (retyped.length > 0) {
    const span = { start: retyped[0].start, end: retyped[retyped.length - 1].end };
    const selection = { ...span, text: wordsWithin(span), speaker: stem || undefined };
    await runJob('align', { recordings: [recording.id], selection });
    return reloadRecording();
  }
  const phrases = phrasesOf(grid, tier, useProject.getState().settings, first, last).filter(
    ({ start, end }) => start <= selection.end && end >= selection.start,
  );
  if (phrases.length === 0) return notify('There are no labelled proposals here to realign.');
  const retimed = await retimedPhrases(phrases, (stretches) => askRealigned(recording, stem, stretches));
  const now = useEditor.getState().grid;
  const current = now.tiers.find(({ id }) => id === tier.id);
  if (current) edit('Realign', applyRetiming(now, current, retimed));
}

/** Has the aligner loaded by the time it is wanted: once a project's first aligned proposal is selected, it gets a dry run. */
export function readyAligner(): void {
  let readied = '';
  useEditor.subscribe((state) => {
    const tier = selectedTier(state);
    const index = selectedLabel(state);
    if (readied === useProject.getState().key || !state.recording || tier?.marks[index]?.method !== 'aligner') return;
    readied = useProject.getState().key;
    const phrases = phrasesOf(
      state.grid,
      tier,
      useProject.getState().settings,
      index - REACH_INTERVALS,
      index + REACH_INTERVALS,
    );
    const stretches = phrases.map(({ stretch }) => stretch);
    askRealigned(state.recording, selectedPair().stem, stretches).catch(() => undefined);
  });
}

/** Sets the language or the encoding. Transcripts that are not Unicode are read again, if that changes their code page. */
export function readTextAs(changed: Partial<Pick<Settings, 'language' | 'encoding'>>): void {
  const codePages = ({ encoding, language } = useProject.getState().settings): string =>
    encoding || codePagesOf(language).join();
  const before = codePages();
  saveSettings(changed);
  if (codePages() !== before) attempt(() => runJob('rescan', {}));
}
