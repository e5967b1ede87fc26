import { Hono } from 'hono';
import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { writeResult } from '../files/results.ts';
import { alignTasks, quickSettingsOf, speakerInput } from '../operations/align/job.ts';
import { pronounceTasks, pronouncingOf } from '../operations/pronounce/job.ts';
import { listModels, readModelBytes } from '../project/models.ts';
import { readRecording } from '../project/recordings.ts';
import { correctPronunciation, readEncoding } from '../project/settings.ts';
import { JOB_KINDS, type JobResult } from './job-kinds.ts';
import { body, type ProjectEnv } from './request.ts';
import { absolutePath, channel as channelIndex, doubts, id, marks, seconds, word } from './schemas.ts';

const stretch = z
  .object({
    start: seconds,
    end: seconds,
    labels: z.array(z.string()).max(1000),
    words: z.array(z.object({ text: z.string(), labels: z.number().int().positive() })).optional(),
  })
  .refine(
    ({ labels, words }) => !words || words.reduce((sum, word) => sum + word.labels, 0) === labels.length,
    'The words must have all of the labels, and no more.',
  );
/** What the speaker's tiers are named after. */
const speaker = z.string().optional();
const stretches = z.array(stretch).max(100);

/** Null is the mix. */
const channel = channelIndex.nullish();

const utterance = z.object({
  recording: id,
  channel,
  speaker,
  language: z.string(),
  utterance: z.object({ start: seconds, end: seconds, text: z.string() }),
  tiers: z.object({ words: marks, phones: marks, end: seconds, answers: doubts.optional() }),
});

/** The project's dictionary and models, and the aligner's quick answers. */
export const speechRoutes = new Hono<ProjectEnv>()
  .post(
    '/pronounce',
    body(
      z.object({
        text: z.string(),
        language: z.string(),
        tierLanguage: z.string().optional(),
        ownDictionary: z.string().optional(),
      }),
    ),
    async (c) => {
      const { open } = c.var;
      return c.json(
        await open.pools.speech.run(pronounceTasks.pronounce, {
          ...c.req.valid('json'),
          ...(await pronouncingOf(open)),
        }),
      );
    },
  )
  // One word at a time, so that two windows do not undo each other's corrections.
  .post('/correct', body(z.object({ word, phones: z.string() })), async (c) => {
    const { open } = c.var;
    const { word, phones } = c.req.valid('json');
    await open.store.write(() => correctPronunciation(open.project, word, phones));
    return c.json({});
  })
  .post('/dictionary', body(z.object({ path: absolutePath.nullable() })), async (c) => {
    const { open } = c.var;
    const { title, run } = JOB_KINDS.dictionary;
    const job = open.start(title, (started) => run(open, started, c.req.valid('json')));
    await job.finished;
    const { state, summary, warnings, failures } = job.state;
    if (state !== 'done') throw new InputError(summary || `${title} was cancelled.`);
    return c.json({ ...(job.result as JobResult<'dictionary'>), warnings: [...warnings, ...failures] });
  })
  // It stores nothing: the user sees the table before it is saved among the settings.
  .post('/letters', body(z.object({ path: absolutePath })), async (c) => {
    const { pools, project } = c.var.open;
    return c.json(
      await pools.speech.run(pronounceTasks.readLetters, { ...c.req.valid('json'), encoding: readEncoding(project) }),
    );
  })
  .post('/realign', body(z.object({ recording: id, stretches, channel, speaker })), async (c) => {
    const { open } = c.var;
    const asked = c.req.valid('json');
    const input = speakerInput(
      open,
      readRecording(open.project, asked.recording),
      await quickSettingsOf(open),
      asked.speaker,
    );
    return c.json(
      await open.pools.speech.run(alignTasks.realign, {
        ...input,
        channel: asked.channel === undefined ? input.channel : (asked.channel ?? undefined),
        stretches: asked.stretches,
      }),
    );
  })
  // It stores nothing: the window makes the result an edit of its own, so no whole tier is read or sent.
  .post('/utterance', body(utterance), async (c) => {
    const { open } = c.var;
    const { recording, channel, speaker, language, utterance, tiers } = c.req.valid('json');
    return c.json(
      await open.pools.speech.run(alignTasks.alignSpeaker, {
        ...speakerInput(open, readRecording(open.project, recording), await quickSettingsOf(open), speaker),
        channel: channel ?? undefined,
        language,
        utterances: [utterance],
        tiers,
      }),
    );
  })
  .get('/models', (c) => c.json(listModels(c.var.open.project)))
  .post('/export-model', body(z.object({ id, path: absolutePath })), (c) => {
    writeResult(c.req.valid('json').path, readModelBytes(c.var.open.project, c.req.valid('json').id));
    return c.json({});
  });
