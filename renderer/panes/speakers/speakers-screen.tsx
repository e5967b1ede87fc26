import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import {
  blankRow,
  ownColumns,
  type SpeakerRow,
  type SpeakerSetting,
  withRows,
} from '../../../core/corpus/speaker-table.ts';
import { NUMBER_OPTIONS } from '../../../core/options.ts';
import type { Settings } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { Select } from '../../controls/fields.tsx';
import { Empty } from '../../controls/layout.tsx';
import { Line } from '../../controls/line.tsx';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { useDisplay } from '../../state/display.ts';
import { useLanguageOptions } from '../../state/languages.ts';
import { useProject } from '../../state/project.ts';
import { useSpeakers } from '../../state/speakers.ts';
import { saveSettings } from '../../state/sync.ts';
import { startReview } from '../review/queue.ts';
import { addColumn, readTable, saveRows, writeTable } from './actions.ts';

const SOURCES: [Settings['speakersFrom'], string][] = [
  ['', 'From tiers only'],
  ['folder', 'From tiers, else the folder'],
  ['prefix', 'From tiers, else the start of the file name'],
];

const SETTINGS: [SpeakerSetting, string][] = [
  ['pitchFloorHz', 'Pitch floor'],
  ['pitchCeilingHz', 'Pitch ceiling'],
  ['formantCeilingHz', 'Formant ceiling'],
];

interface RowProps {
  row: SpeakerRow;
  recordings: number;
  columns: string[];
  languages: [string, string][];
}

function Row({ row, recordings, columns, languages }: RowProps): ReactElement {
  const display = useDisplay();
  const save = (changed: Partial<SpeakerRow>): void => saveRows([{ ...row, ...changed }]);
  return (
    <tr>
      <th scope="row">{row.name}</th>
      <td>{recordings}</td>
      <td>
        <Select
          aria-label={`Language of ${row.name}`}
          value={row.language}
          options={[['', 'The project’s'], ...languages]}
          onChange={(language) => save({ language })}
        />
      </td>
      {SETTINGS.map(([setting, title]) => (
        <td key={setting}>
          <Line
            label={`${title} of ${row.name}`}
            type="number"
            step="any"
            {...NUMBER_OPTIONS[setting]}
            placeholder={String(display[setting])}
            value={String(row[setting] ?? '')}
            onDone={(text) => save({ [setting]: text === '' ? null : Number(text) })}
          />
        </td>
      ))}
      {columns.map((column) => (
        <td key={column}>
          <Line
            label={`${column} of ${row.name}`}
            value={row.columns[column] ?? ''}
            onDone={(text) => save({ columns: { ...row.columns, [column]: text } })}
          />
        </td>
      ))}
      <td>
        {recordings > 0 ? (
          <Button
            aria-label={`Review ${row.name}`}
            onPress={() => startReview({ scope: null, query: null, speaker: row.name })}
          >
            Review
          </Button>
        ) : (
          <Button
            aria-label={`Remove ${row.name}`}
            title="Remove from the table"
            onPress={() => saveRows([], [row.name])}
          >
            <X size={13} aria-hidden />
          </Button>
        )}
      </td>
    </tr>
  );
}

export function SpeakersScreen(): ReactElement {
  const { speakers, speakersFrom } = useProject((state) => state.settings);
  const counts = useSpeakers();
  const rows = withRows(Array.from(counts.keys(), blankRow), speakers);
  const columns = ownColumns(rows);
  const languages = useLanguageOptions(...rows.map(({ language }) => language));
  return (
    <>
      <div className="toolbar spacious">
        <Select
          data-first
          aria-label="Where speakers come from"
          value={speakersFrom}
          options={SOURCES}
          onChange={(from) => saveSettings({ speakersFrom: from })}
        />
        <CommandButton id="find-speakers">Find speakers and channels</CommandButton>
        <Button onPress={readTable}>Read a table…</Button>
        <Button disabled={rows.length === 0} onPress={() => writeTable(rows)}>
          Save as CSV…
        </Button>
        <Button disabled={rows.length === 0} onPress={() => addColumn(rows[0])}>
          Add a column…
        </Button>
      </div>
      {rows.length === 0 ? (
        <Empty>
          No tier names a speaker. If each recording has one, take them from the folders or the file names, above.
        </Empty>
      ) : (
        <div className="screen">
          <table className="speakers">
            <thead>
              <tr>
                {['Speaker', 'Recordings', 'Language', ...SETTINGS.map(([, title]) => `${title}, Hz`)].map((title) => (
                  <th key={title}>{title}</th>
                ))}
                {columns.map((column) => (
                  <th key={column}>{column}</th>
                ))}
                <td />
              </tr>
            </thead>
            <tbody>
              {rows.map((row) => (
                <Row key={row.name} {...{ row, columns, languages }} recordings={counts.get(row.name) ?? 0} />
              ))}
            </tbody>
          </table>
          <p className="muted small">
            A speaker’s name and channel belong to each recording: select one of their tiers in the editor, and see
            Details.
          </p>
        </div>
      )}
    </>
  );
}
