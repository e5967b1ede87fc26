import { Hono } from 'hono';
import { z } from 'zod';
import { querySchema } from '../../core/corpus/search.ts';
import { MOST_TOKENS } from '../../core/corpus/tokens/list.ts';
import { soundTasks } from '../operations/sound/job.ts';
import { readExcerpt } from '../project/excerpts.ts';
import { readRecording } from '../project/recordings.ts';
import { workspaceTasks } from '../workspace/store.ts';
import { scopeOf } from './corpus.ts';
import { body, bytes, encoded, type ProjectEnv } from './request.ts';
import { id, seconds, tokenPlace } from './schemas.ts';
import { spectrogram } from './sound.ts';

/** These bound what one request can cost. The window asks for less. */
const MOST_EXCERPTS = 200;
const MOST_PICTURES = 50;
const MOST_PICTURE_CELLS = 2 ** 17;
const LONGEST_EXCERPT_SECONDS = 120;

const speaker = z.string().optional();
const source = z.discriminatedUnion('of', [
  z.object({ of: z.literal('hits'), query: querySchema }),
  z.object({ of: z.literal('review'), scope: id.nullable(), speaker }),
  z.object({ of: z.literal('places'), places: z.array(tokenPlace).max(MOST_TOKENS) }),
  z.object({
    of: z.literal('durations'),
    tier: z.string(),
    speaker,
    labels: z.array(z.string()),
    leastSeconds: seconds,
    mostSeconds: seconds,
  }),
]);

export type TokenSource = z.input<typeof source>;

const excerpt = z
  .object({ recording: id, start: seconds, end: seconds })
  .refine(
    ({ start, end }) => end >= start && end - start <= LONGEST_EXCERPT_SECONDS,
    'The range is backwards or too long.',
  );

const picture = spectrogram
  .safeExtend({ recording: id })
  .refine(({ columns, rows }) => columns * rows <= MOST_PICTURE_CELLS, 'The picture is too large.');

/** What the window needs to lay tokens side by side. Its edits take the usual way. */
export const tokenRoutes = new Hono<ProjectEnv>()
  .post('/list', body(source), async (c) => {
    const { open } = c.var;
    const asked = c.req.valid('json');
    const input = asked.of === 'review' ? { of: asked.of, ...(await scopeOf(open, asked)) } : asked;
    return encoded(await open.store.readInWorker(workspaceTasks.listTokens, input));
  })
  .post('/excerpts', body(z.object({ spans: z.array(excerpt).max(MOST_EXCERPTS) })), (c) => {
    const { project } = c.var.open;
    return c.json(
      project.read(() =>
        c.req.valid('json').spans.map(({ recording, ...span }) => readExcerpt(project, recording, span)),
      ),
    );
  })
  .post('/pictures', body(z.object({ pictures: z.array(picture).max(MOST_PICTURES) })), async (c) => {
    const { open } = c.var;
    const inputs = c.req.valid('json').pictures.map(({ recording, ...options }) => ({
      ...open.audioOf(readRecording(open.project, recording)),
      ...options,
    }));
    return bytes(await open.pools.interactive.run(soundTasks.spectrograms, inputs));
  });
