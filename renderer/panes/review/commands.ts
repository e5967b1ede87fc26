import { isOfVoices } from '../../../core/annotation/tier-doubt.ts';
import { SIDES } from '../../../core/corpus/review-remedies.ts';
import { hasRecording, useEditor } from '../../editor/store.ts';
import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { hasProject } from '../../state/project.ts';
import { showDialog } from '../../state/shell.ts';
import { openTokens } from '../tokens/listing.ts';
import { nudgeBoundary } from './boundary-verdicts.ts';
import {
  acceptCurrent,
  acceptGroup,
  adjust,
  fillCurrent,
  giveCurrent,
  goBack,
  nameOtherInCurrent,
  removeCurrent,
  retypeCurrent,
  skipCurrent,
  startReview,
  stopReview,
} from './queue.ts';
import { giftTo, useRemedies } from './remedies.ts';
import { playDoubt } from './showing.ts';
import { currentDoubt, isReviewing, useReview } from './store.ts';
import { hasSelectedWord, toggleUnsaid } from './verdicts.ts';

const isAboutWords = (): boolean => currentDoubt() !== undefined;

function isAboutVoices(): boolean {
  const doubt = currentDoubt();
  return doubt !== undefined && isOfVoices(doubt.reason);
}

/** Lays out what the review under way has still to ask about, or else the corpus's whole queue. */
function reviewSideBySide(): Promise<void> {
  const { scope = null, query, speaker } = useReview.getState().of ?? {};
  stopReview();
  return query
    ? openTokens({ of: 'hits', query }, 'hits')
    : openTokens({ of: 'review', scope, speaker }, 'open boundaries');
}

export const reviewCommands: Command[] = when(hasProject, [
  ...anywhere([
    { id: 'review', title: 'Review the corpus', keys: ['F9'], run: () => startReview({ scope: null, query: null }) },
    {
      id: 'review-here',
      title: 'Review this recording',
      keys: ['Shift+F9'],
      enabled: hasRecording,
      run: () => startReview({ scope: useEditor.getState().recording?.id ?? null, query: null }),
    },
    { id: 'review-tokens', title: 'Review the boundaries side by side', keys: ['Alt+Shift+F9'], run: reviewSideBySide },
    {
      id: 'accept-rest',
      title: 'Accept the rest above a confidence…',
      keys: ['Ctrl+Shift+F9'],
      run: () => showDialog({ name: 'accept' }),
    },
  ]),
  {
    id: 'unsaid',
    title: 'Mark the word as not said, or as said',
    keys: ['Alt+Shift+U'],
    run: toggleUnsaid,
    enabled: hasSelectedWord,
  },
  ...when(
    () => isReviewing() && !useEditor.getState().isTyping,
    [
      {
        id: 'review-accept',
        title: 'In review: accept; of words, they were said',
        keys: ['Enter'],
        run: acceptCurrent,
        apart: true,
      },
      {
        id: 'review-accept-group',
        title: 'In review: accept all that are shown together',
        keys: ['Ctrl+Enter'],
        run: acceptGroup,
        enabled: () => !isAboutWords(),
      },
      {
        id: 'review-remove',
        title: 'In review: remove; of words, they were not said',
        keys: ['Delete', 'Backspace', 'Alt+Backspace'],
        run: removeCurrent,
      },
      {
        id: 'review-retype',
        title: 'In review: retype the words, or type the missing ones…',
        keys: ['Alt+E'],
        run: retypeCurrent,
        enabled: () => isAboutWords() && !isAboutVoices() && currentDoubt()?.reason !== 'language',
      },
      ...SIDES.map((side, i) => ({
        id: `review-give-${side}`,
        title: `In review: give the speech to the word ${side} it`,
        keys: [`Alt+${i + 1}`],
        run: () => giveCurrent(side),
        enabled: () => giftTo(side) !== undefined,
      })),
      ...['uh', 'um'].map((like, i) => ({
        id: `review-fill-${i}`,
        title: `In review: the speech is a filled pause like “${like}”`,
        keys: [`Alt+${i + 3}`],
        run: () => fillCurrent(i),
        enabled: () => i < useRemedies.getState().pauses.length,
      })),
      {
        id: 'review-speaker',
        title: 'In review: it is the other speaker; of an overlap, they speak too',
        keys: ['Alt+S'],
        run: () => nameOtherInCurrent(),
        enabled: isAboutVoices,
      },
      {
        id: 'review-play',
        title: 'In review: play the words again',
        keys: ['Space'],
        run: playDoubt,
        enabled: isAboutWords,
      },
      {
        id: 'review-left',
        title: 'In review: move 1 ms left',
        keys: ['Left'],
        repeats: true,
        run: () => adjust(() => nudgeBoundary(-0.001)),
        enabled: () => !isAboutWords(),
      },
      {
        id: 'review-right',
        title: 'In review: move 1 ms right',
        keys: ['Right'],
        repeats: true,
        run: () => adjust(() => nudgeBoundary(0.001)),
        enabled: () => !isAboutWords(),
      },
      { id: 'review-skip', title: 'In review: skip', keys: ['Down'], run: skipCurrent },
      { id: 'review-back', title: 'In review: go back', keys: ['Up'], run: () => goBack(false) },
      { id: 'review-undo', title: 'In review: go back and undo', keys: ['Ctrl+Z'], run: () => goBack(true) },
      { id: 'review-stop', title: 'In review: stop', keys: ['Esc'], run: stopReview },
    ],
  ),
]);
