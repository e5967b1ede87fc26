import { ModelProcess } from '../models/process.ts';
import { Pool, type TaskRunner } from '../workers/pool.ts';

const KEEP_READY_MS = 3_600_000;

export interface Pools {
  /** For jobs. */
  background: Pool;
  /** For what the editor is waiting to draw or play, which must never queue behind a job. */
  interactive: Pool;
  /** One thread, so that the aligner and the lexicon are loaded once and stay ready. */
  speech: Pool;
  /** One thread, for what jobs write into projects. */
  writer: Pool;
  /** Holds a large model while it is in use. */
  large: TaskRunner;
}

export function newPools(): Pools {
  const pools = {
    background: new Pool(),
    interactive: new Pool(2, KEEP_READY_MS),
    speech: new Pool(1, KEEP_READY_MS),
    writer: new Pool(1),
    large: new ModelProcess(),
  };
  for (const pool of [pools.background, pools.speech]) pool.large = pools.large;
  return pools;
}

export async function closePools(pools: Pools): Promise<void> {
  await Promise.all(Object.values(pools).map((pool: TaskRunner) => pool.close()));
}
