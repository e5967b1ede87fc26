import type { TierUtterance } from '../../../core/annotation/utterance-edits.ts';
import { play, SLOW_SPEED } from '../../editor/sound/player.ts';
import { hasRecording, selectedTier } from '../../editor/store.ts';
import { anywhere, type Command, repeating, when } from '../../state/commands/command.ts';
import { focusEditor, showDialog, useShell } from '../../state/shell.ts';
import { alignInterval } from './align-interval.ts';
import { alignUnaligned } from './catch-up.ts';
import { draftUtterance, goToDoubtfulWord } from './drafting.ts';
import { chooseLanguageHere } from './language.ts';
import { giveToNewSpeaker, giveToNextSpeaker, join, remove, split } from './reshape.ts';
import { currentUtterance, FIELD_ID, isArriving, listedUtterances } from './store.ts';
import { startTranscribing, step } from './transcribing.ts';
import { canRedoSpeakers, redoSpeakers } from './voices.ts';

/** These keep their keys while no utterance is at hand, since Tab would otherwise take the typing out of the field. */
function inField(id: string, title: string, key: string, run: () => unknown): Command {
  return {
    id: `transcribe-${id}`,
    title: `In Transcribe: ${title}`,
    keys: [key],
    field: FIELD_ID,
    enabled: () => useShell.getState().left === 'transcribe' && (isArriving() || listedUtterances().length > 0),
    run,
  };
}

function onUtterance(id: string, title: string, key: string, run: (utterance: TierUtterance) => unknown): Command {
  return inField(id, title, key, () => {
    const utterance = currentUtterance();
    return utterance && run(utterance);
  });
}

export const transcribeCommands: Command[] = [
  ...anywhere(
    when(hasRecording, [
      {
        id: 'find-utterances',
        title: 'Find utterances…',
        keys: ['Ctrl+U'],
        run: () => showDialog({ name: 'utterances' }),
      },
      { id: 'draft', title: 'Draft the text…', keys: ['Ctrl+Shift+R'], run: () => showDialog({ name: 'draft' }) },
      { id: 'transcribe', title: 'Transcribe', keys: ['Ctrl+E'], run: startTranscribing },
      {
        id: 'redo-speakers',
        title: 'Redo the unconfirmed speakers by voice',
        keys: ['Ctrl+Shift+F8'],
        run: () => redoSpeakers(),
        enabled: canRedoSpeakers,
      },
      {
        id: 'language-here',
        title: 'Language of the word or utterance…',
        keys: ['Ctrl+Shift+A'],
        run: chooseLanguageHere,
      },
    ]),
  ),
  { ...inField('next', 'confirm it, align it and go on', 'Enter', () => step(1, true)), apart: true },
  inField('doubtful', 'go to the next doubtful word', 'Alt+W', goToDoubtfulWord),
  onUtterance('draft', 'draft it', 'Alt+D', draftUtterance),
  onUtterance('replay', 'play it again', 'Tab', (utterance) => play(utterance)),
  onUtterance('slowly', 'play it slowly', 'Shift+Tab', (utterance) => play(utterance, SLOW_SPEED)),
  ...repeating([inField('skip', 'skip', 'Down', () => step(1)), inField('back', 'go back', 'Up', () => step(-1))]),
  onUtterance('split', 'split', 'Ctrl+Enter', split),
  onUtterance('join', 'join with the next', 'Ctrl+J', join),
  onUtterance('speaker', 'change the speaker', 'Alt+S', giveToNextSpeaker),
  onUtterance('new-speaker', 'give it to a new speaker…', 'Alt+Shift+S', giveToNewSpeaker),
  onUtterance('remove', 'remove', 'Alt+Q', remove),
  inField('catch-up', 'align all that lack their words', 'Ctrl+Shift+Enter', () => alignUnaligned()),
  inField('leave', 'go to the editor', 'Esc', focusEditor),
];

export const intervalCommands: Command[] = [
  {
    id: 'align-interval',
    title: 'Align the interval with its label',
    keys: ['Ctrl+D'],
    run: alignInterval,
    enabled: () => selectedTier()?.kind === 'interval',
  },
];
