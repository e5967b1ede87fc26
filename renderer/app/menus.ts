import {
  boundaryCommands,
  editCommands,
  findCommands,
  sensitivityCommands,
  tierCommands,
  undoCommands,
} from '../editor/editing-commands.ts';
import { queryCommands } from '../editor/query-commands.ts';
import { useFolding } from '../editor/rows.ts';
import { useSlice } from '../editor/slice.ts';
import { useEditor } from '../editor/store.ts';
import { playCommands, selectCommands, viewCommands } from '../editor/viewing-commands.ts';
import { alignCommands, realignCommands } from '../panes/align/commands.ts';
import { checksCommands } from '../panes/checks/commands.ts';
import { evaluateCommands } from '../panes/evaluate/commands.ts';
import { exportCommands } from '../panes/export/commands.ts';
import { ipaCommands } from '../panes/ipa/commands.ts';
import { differenceCommands, labellersCommands, teamCommands } from '../panes/labellers/commands.ts';
import { useComparing } from '../panes/labellers/differences.ts';
import { maskCommands } from '../panes/masks/commands.ts';
import { formantCommands, measureCommands, syllableCommands } from '../panes/measure/commands.ts';
import { modelCommands } from '../panes/model/commands.ts';
import { largeModelCommands } from '../panes/models/commands.ts';
import { plotsCommands } from '../panes/plots/commands.ts';
import { openCommands, projectCommands } from '../panes/projects/commands.ts';
import { pronunciationCommands } from '../panes/pronunciations/commands.ts';
import { proposeCommands } from '../panes/propose/commands.ts';
import { importCommands, recordingCommands, removalCommands } from '../panes/recordings/commands.ts';
import { reviewCommands } from '../panes/review/commands.ts';
import { useRemedies } from '../panes/review/remedies.ts';
import { useReview } from '../panes/review/store.ts';
import { hitsCommands, hitTokensCommands, searchCommands } from '../panes/search/commands.ts';
import { useForm } from '../panes/search/form.ts';
import { speakersCommands } from '../panes/speakers/commands.ts';
import { sheetCommands, tokensCommands } from '../panes/tokens/commands.ts';
import { useSheet, useTokens } from '../panes/tokens/store.ts';
import { useTiles } from '../panes/tokens/tiles.ts';
import { intervalCommands, transcribeCommands } from '../panes/transcribe/commands.ts';
import { useTranscribing } from '../panes/transcribe/store.ts';
import { anywhere, type Command, type Menu, when } from '../state/commands/command.ts';
import { registerMenus } from '../state/commands/registry.ts';
import { useDisplay } from '../state/display.ts';
import { useRoom } from '../state/panes.ts';
import { hasProject, useProject } from '../state/project.ts';
import { useShell } from '../state/shell.ts';
import { usePalette } from '../state/theme.ts';
import { useXsampa } from '../state/xsampa.ts';
import { helpCommands, interfaceCommands } from './commands.ts';

const editorCommands: Command[] = anywhere(
  when(hasProject, [
    { id: 'editor', title: 'Editor', keys: ['Alt+Shift+5'], run: () => useShell.setState({ centre: 'editor' }) },
  ]),
);

const MENUS: Menu[] = [
  {
    title: 'File',
    commands: [
      ...openCommands,
      ...importCommands,
      ...exportCommands,
      ...measureCommands,
      ...hitsCommands,
      ...maskCommands,
      ...teamCommands,
      ...projectCommands,
    ],
  },
  { title: 'Edit', commands: [...undoCommands, ...editCommands, ...ipaCommands, ...findCommands] },
  { title: 'Boundary', commands: [...boundaryCommands, ...realignCommands, ...sensitivityCommands] },
  { title: 'Tier', commands: tierCommands },
  { title: 'Select', commands: selectCommands },
  { title: 'View', commands: [...viewCommands, ...interfaceCommands] },
  { title: 'Query', commands: [...queryCommands, ...formantCommands] },
  { title: 'Play', commands: playCommands },
  {
    title: 'Corpus',
    commands: [
      ...proposeCommands,
      ...alignCommands,
      ...syllableCommands,
      ...intervalCommands,
      ...pronunciationCommands,
      ...modelCommands,
      ...largeModelCommands,
      ...removalCommands,
      ...recordingCommands,
      ...searchCommands,
      ...hitTokensCommands,
      ...checksCommands,
      ...labellersCommands,
      ...editorCommands,
      ...tokensCommands,
      ...speakersCommands,
      ...plotsCommands,
      ...evaluateCommands,
    ],
  },
  { title: 'Transcribe', commands: transcribeCommands, borrowsKeys: true },
  { title: 'Review', commands: [...reviewCommands, ...differenceCommands], borrowsKeys: true },
  { title: 'Tokens', commands: sheetCommands, borrowsKeys: true },
  { title: 'Help', commands: helpCommands },
];

export function registerCommands({ isDesktop } = { isDesktop: true }): void {
  const menus = MENUS.map((menu) => ({
    ...menu,
    commands: menu.commands.filter(({ isDesktopOnly }) => isDesktop || !isDesktopOnly),
  }));
  registerMenus(menus, [
    useEditor,
    useFolding,
    useProject,
    useDisplay,
    useReview,
    useRemedies,
    useComparing,
    useTokens,
    useSheet,
    useTiles,
    useTranscribing,
    useSlice,
    useXsampa,
    useRoom,
    useForm,
    useShell,
    usePalette,
  ]);
}
