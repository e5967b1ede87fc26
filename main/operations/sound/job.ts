import type { Pool } from '../../workers/pool.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';

export const soundTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** Starts the threads that draw, while the user is still choosing what to open. */
export function warmUp(pool: Pool): void {
  for (let i = 0; i < pool.threads; i++) pool.run(soundTasks.drawNothing, undefined).catch(() => undefined);
}
