import { Hono } from 'hono';
import { z } from 'zod';
import { GRID_BYTES_TYPE } from '../../core/annotation/grid-bytes.ts';
import type { ByteTrack } from '../../core/dsp/byte-track.ts';
import { optionSchema } from '../../core/option-schema.ts';
import {
  isSmallStep,
  MOST_MARKS_ON_MAIN_THREAD,
  readForEditing,
  undoOrRedoFrom,
  withReceipt,
} from '../operations/edit/editing.ts';
import { editTasks } from '../operations/edit/job.ts';
import { ignoreChangedFile } from '../operations/import/job.ts';
import { readAnalysis, writeThreshold } from '../project/analyses.ts';
import { commitEdit, setFields } from '../project/edits.ts';
import { STATUSES } from '../project/recordings.ts';
import { body, bytes, encoded, type RecordingEnv } from './request.ts';
import * as schemas from './schemas.ts';

const fields = z
  .object({
    status: z.enum(STATUSES),
    notes: z.string(),
    transcript: z.string(),
    channel: schemas.channel.nullable(),
  })
  .partial();

const undoStep = z.object({ id: z.string().min(1).max(100), label: z.string().max(200) });
const threshold = z.object({ tier: schemas.id, threshold: optionSchema('threshold') });
const edit = undoStep.extend({ changes: z.array(schemas.change), sensitivity: threshold.optional() });
const reach = z.enum(['recording', 'corpus']).or(z.object({ own: schemas.ownSteps }));

function inBase64({ start, step, values }: ByteTrack): { start: number; step: number; base64: string } {
  return { start, step, base64: Buffer.from(values).toString('base64') };
}

/** A recording's tiers and their editing. */
export const recordingRoutes = new Hono<RecordingEnv>()
  .get('/', async (c) => {
    const { open, recording } = c.var;
    const input = { id: recording.id, problem: open.problemOf(recording) };
    if (recording.boundaries <= MOST_MARKS_ON_MAIN_THREAD) return c.json(readForEditing(open.project, input));
    if (c.req.header('Accept')?.includes(GRID_BYTES_TYPE))
      return bytes(
        await open.store.readInWorker(editTasks.readAsBytes, input, open.pools.interactive),
        GRID_BYTES_TYPE,
      ) as never;
    return encoded(await open.store.readInWorker(editTasks.readAsJson, input));
  })
  .post('/edit', body(edit), async (c) => {
    const { project, store, checker } = c.var.open;
    const { id } = c.var.recording;
    const { changes, sensitivity, ...step } = c.req.valid('json');
    return c.json(
      await store.write(() =>
        withReceipt(project, id, () => commitEdit(project, id, step, changes, sensitivity, checker)),
      ),
    );
  })
  .post('/travel', body(z.object({ direction: schemas.direction, reach: reach.optional() })), async (c) => {
    const { project, store } = c.var.open;
    const input = { from: c.var.recording.id, ...c.req.valid('json') };
    const small = await store.write(() => isSmallStep(project, input) && undoOrRedoFrom(project, input));
    return small ? c.json(small) : encoded(await store.writeInWorker(editTasks.undoOrRedoInWorker, input));
  })
  .post('/fields', body(z.object({ patch: fields, expected: fields, step: undoStep.optional() })), async (c) => {
    const { project, store } = c.var.open;
    const { id } = c.var.recording;
    const { patch, expected, step } = c.req.valid('json');
    return c.json(
      await store.write(() => withReceipt(project, id, () => setFields(project, id, patch, expected, step))),
    );
  })
  .post('/ignore-file', async (c) => {
    await ignoreChangedFile(c.var.open, c.var.recording);
    return c.json({});
  })
  .post('/analysis', body(z.object({ tier: schemas.id })), (c) => {
    const analysis = readAnalysis(c.var.open.project, c.req.valid('json').tier);
    return c.json({
      analysis: analysis
        ? { ...analysis, curve: inBase64(analysis.curve), classes: analysis.classes && inBase64(analysis.classes) }
        : null,
    });
  })
  .post('/threshold', body(threshold), async (c) => {
    const { tier, threshold } = c.req.valid('json');
    await c.var.open.store.write(() => writeThreshold(c.var.open.project, tier, threshold));
    return c.json({});
  });
