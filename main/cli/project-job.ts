import type { Job, Outcome } from '../workers/job.ts';
import type { OpenProject } from '../workspace/open-project.ts';
import { fail, warn } from './batch.ts';

/** Runs one of the window's jobs on a project, and reports it on the terminal. It gives the result of one that ended well. */
export async function runOnProject<Result>(
  given: string,
  work: (open: OpenProject, job: Job) => Promise<Outcome<Result>>,
): Promise<Result | undefined> {
  const [{ userFolder }, { existingProject }, { OpenProject }, { closePools, newPools }] = await Promise.all([
    import('../files/preferences.ts'),
    import('../project/location.ts'),
    import('../workspace/open-project.ts'),
    import('../workspace/pools.ts'),
  ]);
  const path = existingProject(given);
  const pools = newPools();
  let open: OpenProject | undefined;
  try {
    open = new OpenProject(path, pools, userFolder());
    const job = open.start('', work.bind(undefined, open));
    await job.finished;
    const { state, summary, warnings, failures } = job.state;
    warnings.forEach(warn);
    failures.forEach(fail);
    if (state !== 'done') fail(summary);
    else if (summary !== '') console.log(summary);
    return job.result as Result | undefined;
  } finally {
    await open?.close();
    await closePools(pools);
  }
}
