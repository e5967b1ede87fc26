import type { Pool } from '../../workers/pool.ts';
import { warmUpTask } from './tasks.ts';

/** Starts the threads that draw, while the user is still choosing what to open. */
export function warmUp(pool: Pool): void {
  for (let i = 0; i < pool.threads; i++) pool.run(warmUpTask, undefined).catch(() => undefined);
}
