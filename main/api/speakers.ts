import { randomUUID } from 'node:crypto';
import { Hono } from 'hono';
import { z } from 'zod';
import { assignPerson, namePerson, rowsForFile } from '../../core/corpus/people-edits.ts';
import { withRows } from '../../core/corpus/speaker-table.ts';
import { writeSpeakerTable } from '../../core/corpus/speakers-csv.ts';
import { writeResult } from '../files/results.ts';
import { commitSettings, isEntered } from '../project/history.ts';
import { listRecordings, readRecording } from '../project/recordings.ts';
import { readSettings, type Settings, settingsSchema } from '../project/settings.ts';
import { listWithSpeakers } from '../project/speakers.ts';
import type { OpenProject } from '../workspace/open-project.ts';
import { body, type ProjectEnv } from './request.ts';
import { absolutePath, dialect, id as recordingId } from './schemas.ts';

const rows = settingsSchema.shape.speakers;
const step = z.object({ id: z.string().min(1).default(randomUUID) });
const name = z.string().trim().normalize('NFC');
const edit = step.extend({ rows, removed: z.array(z.string()).default([]) });
const naming = step.extend({ person: z.string(), name: name.min(1) });
const assigning = step.extend({ recording: recordingId, speaker: z.string(), name });

/** One step of undo. Sent again after a lost answer, it does nothing. */
async function change(
  { store, project }: OpenProject,
  step: { id: string; label: string },
  changed: (settings: Settings) => Partial<Settings>,
): Promise<object> {
  await store.write(() => {
    if (!isEntered(project, step.id))
      commitSettings(project, { ...step, corpusWide: true }, changed(readSettings(project)));
  });
  return {};
}

/** The project's table of speakers, and who is who in it. */
export const speakerRoutes = new Hono<ProjectEnv>()
  .post('/rows', body(edit), async (c) => {
    const { rows, removed, id } = c.req.valid('json');
    const changed = ({ speakers }: Settings): Partial<Settings> => ({ speakers: withRows(speakers, rows, removed) });
    return c.json(await change(c.var.open, { id, label: 'Edit the table of speakers' }, changed));
  })
  .post('/name', body(naming), async (c) => {
    const { open } = c.var;
    const { person, name, id } = c.req.valid('json');
    const changed = (table: Settings): Partial<Settings> => ({
      speakers: namePerson(table, listWithSpeakers(open.project, 0), person, name),
    });
    return c.json(await change(open, { id, label: `Call ${person} ${name}` }, changed));
  })
  .post('/assign', body(assigning), async (c) => {
    const { open } = c.var;
    const { speaker, name, id, ...asked } = c.req.valid('json');
    const recording = readRecording(open.project, asked.recording);
    const changed = (table: Settings): Partial<Settings> => ({
      speakers: assignPerson(table, listWithSpeakers(open.project, 0), { recording, speaker }, name),
    });
    return c.json(await change(open, { id, label: 'Say who a speaker is' }, changed));
  })
  .post('/same', body(step.extend({ sameSpeakers: settingsSchema.shape.sameSpeakers })), async (c) => {
    const { sameSpeakers, id } = c.req.valid('json');
    return c.json(
      await change(c.var.open, { id, label: 'Say whether speakers are the same' }, () => ({ sameSpeakers })),
    );
  })
  .post('/export', body(z.object({ path: absolutePath, rows, dialect })), (c) => {
    const asked = c.req.valid('json');
    const written = rowsForFile(asked.rows, listRecordings(c.var.open.project));
    writeResult(asked.path, writeSpeakerTable(written, asked.dialect));
    return c.json({});
  });
