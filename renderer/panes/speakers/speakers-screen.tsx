import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { isCode, type Person } from '../../../core/corpus/people.ts';
import { ownColumns, type SpeakerRow, type SpeakerSetting } from '../../../core/corpus/speaker-table.ts';
import { NUMBER_OPTIONS } from '../../../core/options.ts';
import type { Settings } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { Select } from '../../controls/fields.tsx';
import { Empty } from '../../controls/layout.tsx';
import { Line } from '../../controls/line.tsx';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { useDisplay } from '../../state/display.ts';
import { runJob } from '../../state/jobs.ts';
import { useLanguageOptions } from '../../state/languages.ts';
import { attempt } from '../../state/notices.ts';
import { useProject } from '../../state/project.ts';
import { usePeople } from '../../state/speakers.ts';
import { saveSettings } from '../../state/sync.ts';
import { startReview } from '../review/queue.ts';
import { addColumn, callPerson, chooseOwnDictionary, readTable, saveRows, writeTable } from './actions.ts';
import { PeopleList } from './people-list.tsx';
import { SameSpeakersLine } from './same-speakers.tsx';

const PEOPLE_LIST = 'people-of-table';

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
  person: Person;
  columns: string[];
  languages: [string, string][];
}

function Row({ person: { row, recordings, labels }, columns, languages }: RowProps): ReactElement {
  const display = useDisplay();
  const save = (changed: Partial<SpeakerRow>): void => saveRows([{ ...row, ...changed }]);
  return (
    <tr>
      <th scope="row">
        <Line
          label={`Name of ${row.name}`}
          list={PEOPLE_LIST}
          required
          title={row.name}
          value={row.name}
          onDone={(name) => name && attempt(() => callPerson(row.name, name))}
        />
      </th>
      <td>{labels.size === 0 && isCode(row.name) ? `Holds for each ${row.name}` : [...labels].join(', ')}</td>
      <td>{recordings.size}</td>
      <td>
        <Select
          aria-label={`Language of ${row.name}`}
          value={row.language}
          options={[['', 'The project’s'], ...languages]}
          onChange={(language) => save({ language })}
        />
      </td>
      <td>
        <div className="line">
          <Button
            aria-label={`Dictionary of ${row.name}`}
            title="Choose a dictionary for this person alone"
            onPress={() => chooseOwnDictionary(row.name)}
          >
            {row.dictionary?.name ?? 'The project’s'}
          </Button>
          {row.dictionary && (
            <Button
              aria-label={`Stop using the dictionary of ${row.name}`}
              title="Use the project’s"
              onPress={() => runJob('dictionary', { path: null, person: row.name })}
            >
              <X size={13} aria-hidden />
            </Button>
          )}
        </div>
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
        {recordings.size > 0 ? (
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
  const speakersFrom = useProject((state) => state.settings.speakersFrom);
  const people = [...usePeople().values()];
  const rows = people.map(({ row }) => row);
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
      <SameSpeakersLine />
      {rows.length === 0 ? (
        <Empty>
          No tier names a speaker. If each recording has one, take them from the folders or the file names, above.
        </Empty>
      ) : (
        <div className="screen">
          <table className="speakers">
            <thead>
              <tr>
                {[
                  'Person',
                  'Speaks as',
                  'Recordings',
                  'Language',
                  'Dictionary',
                  ...SETTINGS.map(([, title]) => `${title}, Hz`),
                ].map((title) => (
                  <th key={title}>{title}</th>
                ))}
                {columns.map((column) => (
                  <th key={column}>{column}</th>
                ))}
                <td />
              </tr>
            </thead>
            <tbody>
              {people.map((person) => (
                <Row key={person.row.name} {...{ person, columns, languages }} />
              ))}
            </tbody>
          </table>
          <PeopleList id={PEOPLE_LIST} />
          <p className="muted small">
            Type over a name to name that person, or type another’s name to make the two one. The tiers keep their
            names. To change a speaker in one recording only, select one of their tiers in the editor, and see Details.
          </p>
        </div>
      )}
    </>
  );
}
