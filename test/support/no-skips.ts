import type { Reporter } from 'vitest/node';

/** Fails a run in which a test was skipped, so that missing speech data, Praat or Electron cannot pass unseen. */
export const noSkips: Reporter = {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    if (skipped.length === 0) return;
    console.error(
      `These tests were skipped, which is not allowed here:\n${skipped.map(({ fullName }) => `  ${fullName}`).join('\n')}`,
    );
    process.exitCode = 1;
  },
};
