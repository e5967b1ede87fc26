import { Hono } from 'hono';
import { z } from 'zod';
import type { Change } from '../../core/annotation/change.ts';
import type { ByteTrack } from '../../core/dsp/byte-track.ts';
import { hashOfFile } from '../files/identity.ts';
import { readAnalysis, writeThreshold } from '../project/analyses.ts';
import type { Applied } from '../project/changes.ts';
import { commitEdit, setFields } from '../project/edits.ts';
import { rememberFile } from '../project/files.ts';
import { readGrid } from '../project/grids.ts';
import { type Recording, readRecording, STATUSES, updateRecording } from '../project/recordings.ts';
import { changesTiers } from '../project/state-changes.ts';
import { nextLabels, travel } from '../project/undo.ts';
import type { OpenProject } from '../workspace/open-project.ts';
import { body, type RecordingEnv } from './request.ts';
import * as schemas from './schemas.ts';

const fields = z
  .object({
    status: z.enum(STATUSES),
    notes: z.string(),
    transcript: z.string(),
    channel: z.number().int().min(0).nullable(),
  })
  .partial();

const undoStep = z.object({ id: z.string().min(1).max(100), label: z.string().max(200) });
const threshold = z.object({ tier: schemas.id, threshold: z.number().min(0).max(1) });
const edit = undoStep.extend({ changes: z.array(schemas.change), sensitivity: threshold.optional() });
const reach = z.enum(['recording', 'corpus']).or(z.object({ own: z.array(z.string()).max(1000) }));

function inBase64({ start, step, values }: ByteTrack): { start: number; step: number; base64: string } {
  return { start, step, base64: Buffer.from(values).toString('base64') };
}

/** Runs `work` as one transaction, and adds the recording's revision before and after: a window's proof that it missed nothing. */
async function withReceipt<Result>(
  open: OpenProject,
  id: number,
  work: (recording: Recording) => Result,
): Promise<Result & { previous: number; revision: number }> {
  await open.integrityCheck;
  return open.project.write(() => {
    const before = readRecording(open.project, id);
    return { ...work(before), previous: before.revision, revision: readRecording(open.project, id).revision };
  });
}

/** A recording's tiers and their editing. */
export const recordingRoutes = new Hono<RecordingEnv>()
  .get('/', (c) => {
    const { open } = c.var;
    const { project } = open;
    const { id } = c.var.recording;
    return c.json(
      project.read(() => {
        const recording = readRecording(project, id);
        const problem = open.problemOf(recording);
        return { recording: { ...recording, problem }, grid: readGrid(project, id), history: nextLabels(project, id) };
      }),
    );
  })
  .post('/edit', body(edit), async (c) => {
    const { open, recording } = c.var;
    const { changes, sensitivity, ...step } = c.req.valid('json');
    return c.json(
      await withReceipt(open, recording.id, () => {
        commitEdit(open.project, recording.id, step, changes, sensitivity);
        return {};
      }),
    );
  })
  .post('/travel', body(z.object({ direction: schemas.direction, reach: reach.optional() })), async (c) => {
    const { open, recording } = c.var;
    return c.json(
      await withReceipt(open, recording.id, () => {
        const { direction, reach } = c.req.valid('json');
        const made = travel(open.project, recording.id, direction, reach);
        const [here] = made?.applied.filter((each) => each.recording === recording.id) ?? [];
        const elsewhere = made?.applied.filter((each) => each !== here) ?? [];
        const inTiers = (applied: Applied): { recording: number; changes: Change[] } => ({
          ...applied,
          changes: applied.changes.filter(changesTiers),
        });
        return {
          label: made?.label ?? null,
          applied: here ? inTiers(here) : null,
          others: elsewhere.length,
          skipped: made?.skipped ?? 0,
          history: nextLabels(open.project, recording.id),
          /** Whether `applied` is all that changed in this recording. */
          onlyTiers: here?.changes.every(changesTiers) ?? true,
          /** The one recording that changed, if that is another. */
          elsewhere: !here && elsewhere.length === 1 ? inTiers(elsewhere[0]) : null,
        };
      }),
    );
  })
  .post('/fields', body(z.object({ patch: fields, expected: fields, step: undoStep.optional() })), async (c) => {
    const { open, recording } = c.var;
    const { patch, expected, step } = c.req.valid('json');
    return c.json(
      await withReceipt(open, recording.id, () => {
        setFields(open.project, recording.id, patch, expected, step);
        return {};
      }),
    );
  })
  .post('/ignore-file', async (c) => {
    const { open, recording } = c.var;
    await open.integrityCheck;
    const path = open.project.located(recording.changedFile ?? '');
    const hash = recording.changedFile && open.mayRead(path) ? hashOfFile(path) : undefined;
    if (hash) rememberFile(open.project, path, { role: 'ignored', hash });
    updateRecording(open.project, recording.id, { changedFile: null });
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
    await c.var.open.integrityCheck;
    writeThreshold(c.var.open.project, tier, threshold);
    return c.json({});
  });
