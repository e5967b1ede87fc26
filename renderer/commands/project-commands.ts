import {
  importAnnotation,
  markRecording,
  measureToFile,
  openFile,
  openFolder,
  stepRecording,
} from '../corpus/actions.ts';
import { proposeHere } from '../corpus/propose.ts';
import { nudge } from '../editor/boundaries.ts';
import { hasRecording, useEditor } from '../editor/store.ts';
import { align } from '../inspector/align.ts';
import { learn } from '../inspector/learn.ts';
import { showInspector } from '../inspector/show.ts';
import { chooseVersion, hasDifference, stepDifference } from '../labellers/differences.ts';
import { runJob } from '../project/jobs.ts';
import { closeProject, openSample } from '../project/open.ts';
import { hasProject, useProject } from '../project/store.ts';
import {
  acceptCurrent,
  goBack,
  isReviewing,
  removeCurrent,
  skipCurrent,
  startReview,
  stopReview,
} from '../review/queue.ts';
import { showLeft } from '../shell/panes.ts';
import { showDialog, useShell } from '../shell/store.ts';
import { type Command, type Menu, when } from './command.ts';

const anywhere = (commands: Command[]): Command[] => commands.map((command) => ({ ...command, global: true }));

export const fileMenu = (): Menu => ({
  title: 'File',
  commands: anywhere([
    { id: 'open-folder', title: 'Open a folder…', keys: ['Ctrl+Shift+O'], run: openFolder },
    { id: 'open-file', title: 'Open a recording or project…', keys: ['Alt+Shift+O'], run: openFile },
    { id: 'sample', title: 'Open the synthetic sample', keys: ['Alt+Shift+Y'], run: openSample },
    ...when(hasProject, [
      { id: 'rescan', title: 'Look for new files', keys: ['Alt+Shift+R'], run: () => runJob('rescan', {}) },
      {
        id: 'import',
        title: 'Import an annotation…',
        keys: ['Alt+Shift+I'],
        run: importAnnotation,
        enabled: hasRecording,
        apart: true,
      },
      {
        id: 'export',
        title: 'Export this recording…',
        keys: ['Ctrl+S'],
        run: () => showDialog({ name: 'export', all: false }),
        enabled: hasRecording,
      },
      {
        id: 'export-all',
        title: 'Export all recordings…',
        keys: ['Ctrl+Shift+S'],
        run: () => showDialog({ name: 'export', all: true }),
      },
      { id: 'measure', title: 'Measure to CSV…', keys: ['Alt+Shift+M'], run: measureToFile },
      {
        id: 'backups',
        title: 'Backups…',
        keys: ['Alt+Shift+B'],
        run: () => showDialog({ name: 'backups', path: useProject.getState().path }),
        apart: true,
      },
      { id: 'close', title: 'Close the project', keys: ['Alt+Shift+W'], run: closeProject },
    ]),
  ]),
});

export const corpusMenu = (): Menu => ({
  title: 'Corpus',
  commands: anywhere(
    when(hasProject, [
      ...when(hasRecording, [
        { id: 'propose', title: 'Propose boundaries…', keys: ['Ctrl+P'], run: () => showDialog({ name: 'propose' }) },
        { id: 'propose-again', title: 'Propose here, as last time', keys: ['F7'], run: proposeHere },
        { id: 'transcript', title: 'Align a transcript…', keys: ['Ctrl+L'], run: () => showInspector('text') },
        { id: 'align', title: 'Align this recording', keys: ['F8'], run: () => align('recording') },
        {
          id: 'align-selection',
          title: 'Align the selection…',
          keys: ['Shift+F8'],
          run: () => align('selection'),
          enabled: () => useEditor.getState().selection.start < useEditor.getState().selection.end,
        },
        { id: 'align-all', title: 'Align all recordings', keys: ['Ctrl+Shift+L'], run: () => align('corpus') },
      ]),
      { id: 'learn', title: 'Learn from my corrections', keys: ['Alt+Shift+L'], run: learn },
      {
        id: 'previous-recording',
        title: 'Previous recording',
        keys: ['Ctrl+Up'],
        run: () => stepRecording(-1),
        apart: true,
      },
      { id: 'next-recording', title: 'Next recording', keys: ['Ctrl+Down'], run: () => stepRecording(1) },
      {
        id: 'done',
        title: 'Mark as done and go on',
        keys: ['Ctrl+D'],
        run: () => markRecording('done'),
        enabled: hasRecording,
      },
      {
        id: 'flag',
        title: 'Flag or unflag',
        keys: ['Alt+Shift+F'],
        run: () => markRecording('flagged'),
        enabled: hasRecording,
      },
      { id: 'recordings', title: 'Recordings', keys: ['Alt+Shift+1'], run: () => showLeft('recordings'), apart: true },
      {
        id: 'search',
        title: 'Search and replace',
        keys: ['Ctrl+Shift+F', 'Alt+Shift+2'],
        run: () => showLeft('search'),
      },
      { id: 'checks', title: 'Checks', keys: ['Alt+Shift+3'], run: () => showLeft('checks') },
      { id: 'labellers', title: 'Compare labellers', keys: ['Alt+Shift+4'], run: () => showLeft('labellers') },
      { id: 'editor', title: 'Editor', keys: ['Alt+Shift+5'], run: () => useShell.setState({ centre: 'editor' }) },
      { id: 'plots', title: 'Plots', keys: ['Alt+Shift+6'], run: () => useShell.setState({ centre: 'plots' }) },
      {
        id: 'evaluate',
        title: 'Evaluate methods',
        keys: ['Alt+Shift+7'],
        run: () => useShell.setState({ centre: 'evaluate' }),
      },
    ]),
  ),
});

export const reviewMenu = (): Menu => ({
  title: 'Review',
  commands: when(hasProject, [
    ...anywhere([
      { id: 'review', title: 'Review the corpus', keys: ['F9'], run: () => startReview({ scope: null, query: null }) },
      {
        id: 'review-here',
        title: 'Review this recording',
        keys: ['Shift+F9'],
        enabled: hasRecording,
        run: () => startReview({ scope: useEditor.getState().recording?.id ?? null, query: null }),
      },
      {
        id: 'accept-rest',
        title: 'Accept the rest above a confidence…',
        keys: ['Ctrl+Shift+F9'],
        run: () => showDialog({ name: 'accept' }),
      },
    ]),
    ...when(
      () => isReviewing() && !useEditor.getState().isTyping,
      [
        { id: 'review-accept', title: 'In review: accept', keys: ['Enter'], run: acceptCurrent, apart: true },
        {
          id: 'review-remove',
          title: 'In review: remove',
          keys: ['Delete', 'Backspace', 'Alt+Backspace'],
          run: removeCurrent,
        },
        { id: 'review-left', title: 'In review: move 1 ms left', keys: ['Left'], run: () => nudge(-0.001) },
        { id: 'review-right', title: 'In review: move 1 ms right', keys: ['Right'], run: () => nudge(0.001) },
        { id: 'review-skip', title: 'In review: skip', keys: ['Down'], run: skipCurrent },
        { id: 'review-back', title: 'In review: go back', keys: ['Up'], run: () => goBack(false) },
        { id: 'review-undo', title: 'In review: go back and undo', keys: ['Ctrl+Z'], run: () => goBack(true) },
        { id: 'review-stop', title: 'In review: stop', keys: ['Esc'], run: stopReview },
      ],
    ),
    ...when(
      () => useShell.getState().left === 'labellers',
      [
        {
          id: 'next-difference',
          title: 'Between labellers: next difference',
          keys: ['F3'],
          run: () => stepDifference(1),
          apart: true,
        },
        {
          id: 'previous-difference',
          title: 'Between labellers: previous difference',
          keys: ['Shift+F3'],
          run: () => stepDifference(-1),
        },
        {
          id: 'keep-mine',
          title: 'Between labellers: keep mine',
          keys: ['Alt+Y'],
          run: () => chooseVersion('mine'),
          enabled: hasDifference,
        },
        {
          id: 'take-theirs',
          title: 'Between labellers: take theirs',
          keys: ['Alt+O'],
          run: () => chooseVersion('theirs'),
          enabled: hasDifference,
        },
      ],
    ),
  ]),
});

export const helpMenu = (): Menu => ({
  title: 'Help',
  commands: anywhere([
    { id: 'palette', title: 'Command palette…', keys: ['Ctrl+K'], run: () => showDialog({ name: 'palette' }) },
    {
      id: 'shortcuts',
      title: 'Keyboard shortcuts',
      keys: ['F1', 'Ctrl+/'],
      run: () => showDialog({ name: 'shortcuts' }),
    },
  ]),
});
