import { Circle, CircleCheck, Flag, type LucideIcon, Pencil, TriangleAlert } from 'lucide-react';
import { type MouseEvent, type ReactElement, useMemo } from 'react';
import { count } from '../../../core/count.ts';
import type { RecordingSummary, Status } from '../../api/types.ts';
import { Select } from '../../controls/fields.tsx';
import { formatLength, formatPercent } from '../../controls/format.ts';
import { Empty } from '../../controls/layout.tsx';
import { List } from '../../controls/list.tsx';
import { openRecording } from '../../editor/document.ts';
import { useEditor } from '../../editor/store.ts';
import { RightClick } from '../../state/commands/context-menu.tsx';
import { attempt } from '../../state/notices.ts';
import { useProject } from '../../state/project.ts';
import { SpeakerSelect } from '../../state/speaker-select.tsx';
import {
  DOUBTFUL_BELOW,
  fileNameOf,
  type Listing,
  listedRecordings,
  ORDERS,
  STATUS_TITLES,
  useListing,
} from './listing.ts';

const ICONS: Record<Status, LucideIcon> = { todo: Circle, progress: Pencil, done: CircleCheck, flagged: Flag };
const FILTERS: [string, string][] = [
  ['', 'All'],
  ...Object.entries(STATUS_TITLES),
  ['doubtful', 'Low confidence'],
  ['doubts', 'With doubts'],
  ['problem', 'File problems'],
];

/** A file does not say whether anyone checked its boundaries. */
function progressOf({ boundaries, proposals, imported }: RecordingSummary): string {
  if (boundaries === 0) return 'no boundaries';
  if (proposals > 0) return `${proposals.toLocaleString('en')} to check`;
  if (imported === 0) return 'all checked';
  return imported === boundaries ? 'imported' : `${imported.toLocaleString('en')} imported`;
}

function Row({ recording }: { recording: RecordingSummary }): ReactElement {
  const { name, status, duration, confidence, problem, changedFile, doubts } = recording;
  const Icon = ICONS[status];
  const folder = name.slice(0, -fileNameOf(name).length);
  return (
    <>
      <Icon size={14} className={`status ${status}`} aria-label={STATUS_TITLES[status]} />
      <div className="grow" title={name}>
        <div className="clipped">
          <span className="muted">{folder}</span>
          {fileNameOf(name)}
        </div>
        <div className="muted small clipped">
          {formatLength(duration)} · {doubts > 0 && <span className="doubtful">{count(doubts, 'doubt')} · </span>}
          {progressOf(recording)}
          {recording.speakers && ` · ${recording.speakers.join(', ')}`}
        </div>
      </div>
      {(problem || changedFile) && (
        <TriangleAlert
          size={14}
          className="status flagged"
          aria-label={problem ? `Audio ${problem}` : 'Annotation changed on disk'}
        />
      )}
      {confidence !== null && (
        <span
          className={`small ${confidence < DOUBTFUL_BELOW ? 'doubtful' : 'muted'}`}
          title="The mean confidence of its proposals"
        >
          {formatPercent(confidence)}
        </span>
      )}
    </>
  );
}

function Progress({ recordings }: { recordings: RecordingSummary[] }): ReactElement {
  const sum = (value: (recording: RecordingSummary) => number): number =>
    recordings.reduce((total, each) => total + value(each), 0);
  const done = sum(({ status }) => Number(status === 'done'));
  const boundaries = sum((each) => each.boundaries);
  const imported = sum((each) => each.imported);
  const checked = boundaries - imported - sum((each) => each.proposals);
  return (
    <div className="corpus-progress small muted">
      <progress value={done} max={Math.max(1, recordings.length)} aria-label="Recordings done" />
      <span>
        {done.toLocaleString('en')} of {count(recordings.length, 'recording')} done ·{' '}
        {formatLength(sum((each) => each.duration))}
      </span>
      {boundaries > 0 && (
        <span>
          {checked.toLocaleString('en')} of {count(boundaries, 'boundary', 'boundaries')} checked
          {imported > 0 && ` · ${imported.toLocaleString('en')} imported`}
        </span>
      )}
    </div>
  );
}

export function RecordingsPane(): ReactElement {
  const listing = useListing();
  const recordings = useProject((state) => state.recordings);
  const open = useEditor((state) => state.recording?.id);
  const listed = useMemo(
    () => listedRecordings(listing, { ...useProject.getState(), recordings }),
    [listing, recordings],
  );
  const openForMenu = ({ target }: MouseEvent): 'recording' | undefined => {
    const row = (target as Element).closest<HTMLElement>('[data-index]');
    if (row) attempt(() => openRecording(listed[Number(row.dataset.index)].id));
    return row || (target as Element).matches(':focus-visible') ? 'recording' : undefined;
  };
  return (
    <>
      <div className="pane-head">
        <input
          data-first
          type="search"
          aria-label="Filter by name or folder"
          placeholder="Name or folder"
          value={listing.text}
          onChange={(event) => useListing.setState({ text: event.target.value })}
        />
        <div className="line">
          <Select
            className="grow"
            aria-label="Show"
            value={listing.show}
            options={FILTERS}
            onChange={(show) => useListing.setState({ show })}
          />
          <Select
            className="grow"
            aria-label="Order"
            value={listing.order}
            options={Object.entries(ORDERS) as [Listing['order'], string][]}
            onChange={(order) => useListing.setState({ order })}
          />
        </div>
        <SpeakerSelect value={listing.speaker} onChange={(speaker) => useListing.setState({ speaker })} />
      </div>
      {listed.length === 0 ? (
        <Empty>{recordings.size === 0 ? 'No recordings yet.' : 'No recording passes this filter.'}</Empty>
      ) : (
        <RightClick onOpen={openForMenu}>
          <div className="filling">
            <List
              label="Recordings"
              items={listed}
              rowHeight={40}
              chosen={listed.findIndex(({ id }) => id === open)}
              onChoose={({ id }) => openRecording(id)}
              row={(recording) => <Row recording={recording} />}
            />
          </div>
        </RightClick>
      )}
      <Progress recordings={[...recordings.values()]} />
    </>
  );
}
