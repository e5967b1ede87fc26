import { create } from 'zustand';
import { speaksIn } from '../../../core/corpus/people.ts';
import type { RecordingSummary, Status } from '../../api/types.ts';
import { useProject } from '../../state/project.ts';

export const STATUS_TITLES: Record<Status, string> = {
  todo: 'To do',
  progress: 'In progress',
  done: 'Done',
  flagged: 'Flagged',
};

export const ORDERS = {
  folder: 'By folder',
  name: 'By name',
  status: 'By status',
  confidence: 'By confidence',
} as const;

export interface Listing {
  /** Part of a name or a folder. */
  text: string;
  /** A status, `doubtful`, `doubts`, `problem`, or empty for all. */
  show: string;
  order: keyof typeof ORDERS;
  /** Blank for all. */
  speaker: string;
}

/** A recording whose proposals are on average less sure than this counts as doubtful. */
export const DOUBTFUL_BELOW = 0.8;

const STATUS_ORDER: Status[] = ['flagged', 'progress', 'todo', 'done'];
const collator = new Intl.Collator(undefined, { numeric: true });

export const useListing = create<Listing>(() => ({ text: '', show: '', order: 'folder', speaker: '' }));

export function fileNameOf(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}

function isShown(recording: RecordingSummary, show: string): boolean {
  if (show === 'doubtful') return (recording.confidence ?? 1) < DOUBTFUL_BELOW;
  if (show === 'doubts') return recording.doubts > 0;
  if (show === 'problem') return recording.problem !== null || recording.changedFile !== null;
  return show === '' || recording.status === show;
}

const COMPARE: Record<Listing['order'], (a: RecordingSummary, b: RecordingSummary) => number> = {
  folder: () => 0,
  name: (a, b) => collator.compare(fileNameOf(a.name), fileNameOf(b.name)),
  status: (a, b) => STATUS_ORDER.indexOf(a.status) - STATUS_ORDER.indexOf(b.status),
  confidence: (a, b) => (a.confidence ?? 2) - (b.confidence ?? 2),
};

/** Sorting by name is slow, so it is done again only when a recording is added or renamed. */
let byName: Pick<RecordingSummary, 'id' | 'name'>[] = [];

export function listedRecordings(
  { text, show, order, speaker }: Listing = useListing.getState(),
  { recordings, settings } = useProject.getState(),
): RecordingSummary[] {
  if (byName.length !== recordings.size || byName.some(({ id, name }) => recordings.get(id)?.name !== name)) {
    byName = [...recordings.values()].sort((a, b) => collator.compare(a.name, b.name));
  }
  const wanted = text.normalize('NFC').toLowerCase();
  return byName
    .flatMap(({ id }) => recordings.get(id) ?? [])
    .filter(
      (recording) =>
        isShown(recording, show) && (wanted === '' || recording.name.normalize('NFC').toLowerCase().includes(wanted)),
    )
    .filter((recording) => speaker === '' || speaksIn(settings, recording, speaker))
    .sort(COMPARE[order]);
}
