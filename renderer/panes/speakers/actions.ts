import { peopleOf, type SpokenRecording, sharedCodes } from '../../../core/corpus/people.ts';
import { assignPerson, namePerson } from '../../../core/corpus/people-edits.ts';
import { blankRow, type SpeakerRow, withRows } from '../../../core/corpus/speaker-table.ts';
import { count } from '../../../core/count.ts';
import { json, projectRoutes } from '../../api/client.ts';
import { newStepId } from '../../editor/edit.ts';
import { useDisplay } from '../../state/display.ts';
import { runJob } from '../../state/jobs.ts';
import { notify } from '../../state/notices.ts';
import { allSaved } from '../../state/outbox.ts';
import { pick } from '../../state/pick.ts';
import { inProject, useProject } from '../../state/project.ts';
import { ask, showDialog } from '../../state/shell.ts';
import { saveSettings } from '../../state/sync.ts';
import { undoOrRedoAction } from '../../state/undo.ts';

/** One step of undo. It stores only these rows, so that two windows do not take back each other's changes to others. */
export function saveRows(rows: SpeakerRow[], removed: string[] = []): void {
  const request = { ...inProject(), json: { rows, removed, id: newStepId() } };
  const speakers = withRows(useProject.getState().settings.speakers, rows, removed);
  saveSettings({ speakers }, () => projectRoutes.speakers.rows.$post(request));
}

/** Gives a person another name, or makes them one with whoever has that name. */
export function callPerson(person: string, name: string): void {
  const { settings, recordings } = useProject.getState();
  const isMerged = peopleOf(settings, recordings.values()).has(name);
  const speakers = namePerson(settings, [...recordings.values()], person, name);
  const request = { ...inProject(), json: { person, name, id: newStepId() } };
  saveSettings({ speakers }, () => projectRoutes.speakers.name.$post(request));
  if (isMerged)
    notify(`${person} and ${name} are now one person.`, { action: undoOrRedoAction(request.json.id, 'undo') });
}

/** Says who one recording's speaker is. */
export function sayWhoSpeaks(recording: SpokenRecording, speaker: string, name: string): void {
  const { settings, recordings } = useProject.getState();
  const speakers = assignPerson(settings, [...recordings.values()], { recording, speaker }, name);
  const request = { ...inProject(), json: { recording: recording.id, speaker, name, id: newStepId() } };
  saveSettings({ speakers }, () => projectRoutes.speakers.assign.$post(request));
}

export function saySameSpeakers(sameSpeakers: 'same' | 'different'): void {
  const request = { ...inProject(), json: { sameSpeakers, id: newStepId() } };
  saveSettings({ sameSpeakers }, () => projectRoutes.speakers.same.$post(request));
}

/** Does work that goes by person, once it is known who is who. */
export function withPeopleKnown(work: () => unknown): unknown {
  const { settings, recordings } = useProject.getState();
  const mustAsk = settings.sameSpeakers === 'ask' && sharedCodes(settings, recordings.values()).length > 0;
  return mustAsk ? showDialog({ name: 'same-speakers', goOn: work }) : work();
}

export async function addColumn(first: SpeakerRow = blankRow('')): Promise<void> {
  const name = (await ask({ title: 'New column', label: 'Name', initial: '', action: 'Add' }))?.trim();
  if (name) saveRows([{ ...first, columns: { [name]: '', ...first.columns } }]);
}

export async function readTable(): Promise<void> {
  const path = await pick({ kind: 'file', title: 'A table with a column “speaker”' });
  if (path) await runJob('importSpeakers', { path });
}

export async function writeTable(rows: SpeakerRow[]): Promise<void> {
  const path = await pick({
    kind: 'save',
    title: 'Save the table of speakers',
    name: 'speakers.csv',
    extensions: ['csv'],
  });
  if (!path) return;
  await allSaved();
  await json(
    projectRoutes.speakers.export.$post({
      ...inProject(),
      json: { path, rows, dialect: useDisplay.getState().dialect },
    }),
  );
  notify(`Wrote ${count(rows.length, 'speaker')} to ${path}.`);
}

export async function chooseOwnDictionary(person: string): Promise<void> {
  const path = await pick({ kind: 'file', title: `A dictionary for ${person}: a word and its phones on each line` });
  if (path) await runJob('dictionary', { path, person });
}
