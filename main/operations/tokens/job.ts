import type { ListedToken, TokenPlace } from '../../../core/corpus/tokens/list.ts';
import { readTierInfos } from '../../project/grids.ts';
import { listRecordings, type Recording, readRecording } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { type Tasks, tasksBeside } from '../../workers/task.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { type Asked, measureEach, requestOf } from '../measure/job.ts';
import type { TokenValues } from './tasks.ts';

export const tokenTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

type Placed = TokenPlace & { index: number; tierName: string };

/** The recordings that have any of the tokens, and a way to those of each whose tier is still there, in time order. */
function byRecording(
  { project }: OpenProject,
  tokens: readonly TokenPlace[],
): { recordings: Recording[]; placesIn(id: number): Placed[] } {
  const groups = Map.groupBy(
    tokens.map((token, index) => ({ ...token, index })).sort((a, b) => a.start - b.start),
    ({ recording }) => recording,
  );
  return {
    recordings: listRecordings(project).flatMap(({ id }) => (groups.has(id) ? readRecording(project, id) : [])),
    placesIn(id): Placed[] {
      const names = new Map(readTierInfos(project, id).map((tier) => [tier.id, tier.name]));
      return (groups.get(id) ?? []).flatMap((token) => {
        const tierName = names.get(token.tier);
        return tierName === undefined ? [] : [{ ...token, tierName }];
      });
    },
  };
}

/** Each token's values, as the table of measurements would have them. A blank interval has none. */
export async function measureTokens(
  open: OpenProject,
  job: Job,
  { tokens, ...asked }: Asked & { tokens: TokenPlace[] },
): Promise<Outcome<TokenValues[]>> {
  const { recordings, placesIn } = byRecording(open, tokens);
  const result: TokenValues[] = tokens.map(() => ({}));
  await measureEach(open, job, recordings, requestOf(open, asked), async (input, id, run) => {
    const places = placesIn(id);
    const values = await job.pool.run(tokenTasks.measurePlaces, { ...input, places }, run);
    for (const [i, { index }] of places.entries()) result[index] = values[i] ?? {};
  });
  return { summary: '', result };
}

/** How unlike each token is to the others of its label among them. */
export async function compareTokens(
  open: OpenProject,
  job: Job,
  { tokens }: { tokens: (TokenPlace & Pick<ListedToken, 'label'>)[] },
): Promise<Outcome<(number | null)[]>> {
  const { recordings, placesIn } = byRecording(open, tokens);
  const shapes: number[][] = [];
  await job.each(recordings, async (recording, run) => {
    for (const [tierName, spans] of Map.groupBy(placesIn(recording.id), ({ tierName }) => tierName)) {
      const found = await job.pool.run(tokenTasks.shapesOf, { ...open.audioOf(recording, tierName), spans }, run);
      for (const [i, { index }] of spans.entries()) shapes[index] = found[i];
    }
  });
  return { summary: '', result: await job.pool.run(tokenTasks.compareShapes, [tokens, shapes]) };
}
