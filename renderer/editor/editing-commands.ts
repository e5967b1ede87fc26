import type { Tier } from '../../core/annotation/tier.ts';
import { type Command, displaySwitch, repeating, when } from '../state/commands/command.ts';
import { hasProject } from '../state/project.ts';
import { useXsampa } from '../state/xsampa.ts';
import {
  accept,
  acceptAndGoOn,
  acceptNearestTick,
  addAtSelection,
  nudge,
  remove,
  snapToCandidate,
  snapToOtherTier,
  snapToZeroCrossing,
  uncheck,
} from './boundaries.ts';
import { copyLabels, cutLabels, hasSelectedLabels, pasteLabels } from './clipboard.ts';
import { undoOrRedo } from './edit.ts';
import { toggleXsampa } from './phone-tiers.ts';
import { hideTiers, otherSpeakersTiers, shownTiers, showTiers, tiersInSight } from './rows.ts';
import { find, findAgain } from './selection.ts';
import { changeSensitivity } from './sensitivity.ts';
import { nameSelectedSpeaker } from './speaker.ts';
import { hasRecording, isIntervalSelected, selectedBoundary, selectedLabel, selectedTier, useEditor } from './store.ts';
import { addTier, duplicateTier, moveSelectedTier, removeSelectedTier, renameTier } from './tiers.ts';
import { typeBoundaryTime } from './typed-times.ts';
import { clearLabel, finishLabel, shiftSelectedLabels, startTyping } from './typing.ts';

const allTiers = (): readonly Tier[] => useEditor.getState().grid.tiers;
const hasTier = (): boolean => selectedTier() !== undefined;
const hasLabel = (): boolean => selectedLabel() >= 0;
const hasBoundary = (): boolean => selectedBoundary() >= 0;
const hasAnalysis = (): boolean => useEditor.getState().analysis !== null;
const isRange = (): boolean => useEditor.getState().selection.start < useEditor.getState().selection.end;

/** These need no open recording, since a step may have removed the last one. */
export const undoCommands: Command[] = when(hasProject, [
  { id: 'undo', title: 'Undo', keys: ['Ctrl+Z'], repeats: true, run: () => undoOrRedo('undo'), isUndo: true },
  {
    id: 'redo',
    title: 'Redo',
    keys: ['Ctrl+Y', 'Ctrl+Shift+Z'],
    repeats: true,
    run: () => undoOrRedo('redo'),
    isUndo: true,
  },
]);

export const editCommands: Command[] = when(hasRecording, [
  {
    id: 'undo-here',
    title: 'Undo in this recording only',
    keys: ['Alt+Shift+Z'],
    repeats: true,
    run: () => undoOrRedo('undo', true),
  },
  {
    id: 'redo-here',
    title: 'Redo in this recording only',
    keys: ['Alt+Shift+X'],
    repeats: true,
    run: () => undoOrRedo('redo', true),
  },
  ...when(hasSelectedLabels, [
    { id: 'cut-labels', title: 'Cut labels', keys: ['Ctrl+X'], run: cutLabels, apart: true },
    { id: 'copy-labels', title: 'Copy labels', keys: ['Ctrl+C'], run: copyLabels },
    { id: 'paste-labels', title: 'Paste labels', keys: ['Ctrl+V'], run: pasteLabels, isNative: true },
  ]),
  ...when(hasLabel, [
    { id: 'edit-label', title: 'Retype label', keys: ['Alt+E'], run: startTyping, apart: true },
    {
      id: 'finish-label',
      title: 'Finish label, accept its edges and go on',
      keys: ['Enter'],
      run: finishLabel,
      takesDraft: true,
      enabled: () => useEditor.getState().isTyping,
    },
    {
      id: 'clear-label',
      title: 'Clear label',
      keys: ['Delete'],
      run: clearLabel,
      enabled: () => (isRange() ? isIntervalSelected() : !hasBoundary()),
    },
    { id: 'shift-left', title: 'Shift labels left', keys: ['Alt+Shift+Left'], run: () => shiftSelectedLabels(-1) },
    { id: 'shift-right', title: 'Shift labels right', keys: ['Alt+Shift+Right'], run: () => shiftSelectedLabels(1) },
  ]),
  {
    id: 'xsampa',
    title: 'Type phones as X-SAMPA',
    keys: ['Alt+X'],
    run: toggleXsampa,
    isOn: () => useXsampa.getState().isOn,
    global: true,
    apart: true,
  },
]);

export const findCommands: Command[] = when(hasRecording, [
  { id: 'find', title: 'Find in tier…', keys: ['Ctrl+F'], run: find, enabled: hasTier, apart: true },
  { id: 'find-again', title: 'Find again', keys: ['Ctrl+G'], repeats: true, run: findAgain, enabled: hasTier },
]);

export const boundaryCommands: Command[] = when(hasRecording, [
  {
    id: 'add',
    title: 'Add at the cursor or selection',
    keys: ['Enter'],
    run: () => addAtSelection(),
    enabled: () => !hasBoundary() && !isIntervalSelected(),
  },
  {
    id: 'accept',
    title: 'Accept and go to the next',
    keys: ['Enter'],
    enabled: () => hasBoundary() || isIntervalSelected(),
    run: acceptAndGoOn,
  },
  {
    id: 'accept-selection',
    title: 'Accept all in the selection',
    keys: ['Ctrl+Enter'],
    run: accept,
    enabled: () => hasBoundary() || (hasTier() && isRange()),
  },
  {
    id: 'uncheck',
    title: 'Uncheck all in the selection',
    keys: ['Ctrl+Shift+Enter'],
    run: uncheck,
    enabled: () => hasBoundary() || (hasTier() && isRange()),
  },
  {
    id: 'accept-candidate',
    title: 'Accept the nearest candidate',
    keys: ['Insert', 'Alt+Enter'],
    run: acceptNearestTick,
    enabled: hasAnalysis,
  },
  { id: 'remove', title: 'Remove', keys: ['Alt+Backspace', 'Delete'], run: remove, enabled: hasTier },
  {
    id: 'type-time',
    title: 'Move to a time…',
    keys: ['Ctrl+Shift+M'],
    run: typeBoundaryTime,
    enabled: hasBoundary,
    apart: true,
  },
  ...repeating([
    { id: 'nudge-left', title: 'Nudge 1 ms left', keys: ['Ctrl+Left'], run: () => nudge(-0.001) },
    { id: 'nudge-right', title: 'Nudge 1 ms right', keys: ['Ctrl+Right'], run: () => nudge(0.001) },
    { id: 'nudge-far-left', title: 'Nudge 10 ms left', keys: ['Shift+Left'], run: () => nudge(-0.01) },
    { id: 'nudge-far-right', title: 'Nudge 10 ms right', keys: ['Shift+Right'], run: () => nudge(0.01) },
    {
      id: 'nudge-alone-left',
      title: 'Nudge 1 ms left, in this tier only',
      keys: ['Ctrl+Shift+Left'],
      run: () => nudge(-0.001, false),
    },
    {
      id: 'nudge-alone-right',
      title: 'Nudge 1 ms right, in this tier only',
      keys: ['Ctrl+Shift+Right'],
      run: () => nudge(0.001, false),
    },
  ]),
  {
    id: 'snap-zero',
    title: 'Snap to a zero crossing',
    keys: ['Ctrl+0', 'Alt+Z'],
    run: snapToZeroCrossing,
    apart: true,
  },
  { id: 'snap-candidate', title: 'Snap to a candidate', keys: ['Alt+C'], run: snapToCandidate },
  { id: 'snap-tier', title: 'Snap to another tier', keys: ['Alt+T'], run: snapToOtherTier },
  displaySwitch('linked', 'Move coinciding boundaries together', 'Alt+K'),
]);

export const sensitivityCommands: Command[] = when(hasRecording, [
  {
    id: 'more',
    title: 'More proposals',
    keys: ['Alt+='],
    repeats: true,
    run: () => changeSensitivity(0.05),
    enabled: hasAnalysis,
  },
  {
    id: 'fewer',
    title: 'Fewer proposals',
    keys: ['Alt+-'],
    repeats: true,
    run: () => changeSensitivity(-0.05),
    enabled: hasAnalysis,
  },
]);

export const tierCommands: Command[] = when(hasRecording, [
  { id: 'add-tier', title: 'Add interval tier…', keys: ['Alt+Shift+N'], run: () => addTier('interval') },
  { id: 'add-point-tier', title: 'Add point tier…', keys: ['Alt+Shift+P'], run: () => addTier('point') },
  ...when(hasTier, [
    { id: 'duplicate-tier', title: 'Duplicate tier…', keys: ['Alt+Shift+D'], run: duplicateTier },
    { id: 'rename-tier', title: 'Rename tier…', keys: ['Shift+F2'], run: renameTier },
    { id: 'name-speaker', title: 'Name the speaker…', keys: ['Alt+Shift+A'], run: nameSelectedSpeaker, global: true },
    { id: 'tier-up', title: 'Move tier up', keys: ['Alt+Shift+Up'], run: () => moveSelectedTier(-1) },
    { id: 'tier-down', title: 'Move tier down', keys: ['Alt+Shift+Down'], run: () => moveSelectedTier(1) },
    {
      id: 'hide-tier',
      title: 'Hide tier',
      keys: ['Alt+Shift+-', 'Alt+Shift+PageUp'],
      run: () => hideTiers(allTiers().filter((tier) => tier === selectedTier())),
      enabled: () => shownTiers().length > 1,
      apart: true,
    },
    {
      id: 'hide-others',
      title: 'Hide other speakers’ tiers',
      keys: ['Alt+Shift+0'],
      run: () => hideTiers(otherSpeakersTiers()),
      enabled: () => otherSpeakersTiers().length > 0,
    },
    displaySwitch('foldsSilent', 'Hide speakers who are silent in the view', 'Ctrl+Shift+F4'),
    {
      id: 'show-tiers',
      title: 'Show all tiers',
      keys: ['Alt+Shift+='],
      run: () => showTiers(allTiers()),
      enabled: () => tiersInSight().length < allTiers().length,
    },
    { id: 'remove-tier', title: 'Remove tier', keys: ['Alt+Shift+Backspace'], run: removeSelectedTier, apart: true },
    ...[1, 2, 3, 4, 5, 6, 7, 8].map((n) => ({
      id: `add-on-${n}`,
      title: `Add boundaries on tier ${n}`,
      keys: [`Ctrl+${n}`, `Ctrl+F${n}`],
      apart: n === 1,
      run: () => addAtSelection([shownTiers()[n - 1]]),
      enabled: () => shownTiers().length >= n,
    })),
    {
      id: 'add-on-all',
      title: 'Add boundaries on all tiers',
      keys: ['Ctrl+F9'],
      run: () => addAtSelection(shownTiers().filter(({ labeller }) => labeller === null)),
    },
  ]),
]);
