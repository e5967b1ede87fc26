import type { Reporter } from 'vitest/node';

/** Tests that need Electron's binary, which CI cannot have, are the only ones that may be skipped there. */
const MAY_SKIP = /electron-smoke/;

/** Fails a run in which a test was skipped, so that missing speech data or a missing Praat cannot pass unseen. */
export const noSkips: Reporter = {
  onTestRunEnd(modules) {
    const skipped = modules
      .filter(({ moduleId }) => !MAY_SKIP.test(moduleId))
      .flatMap((module) => [...module.children.allTests('skipped')]);
    if (skipped.length === 0) return;
    console.error(
      `These tests were skipped, which is not allowed here:\n${skipped.map(({ fullName }) => `  ${fullName}`).join('\n')}`,
    );
    process.exitCode = 1;
  },
};
