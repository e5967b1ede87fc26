import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { noSkips } from './test/support/no-skips.ts';

const FAKED = 'test/main/electron/*.test.ts';

export default defineConfig({
  test: {
    projects: [
      // Node runs the sources as they are, which is a third quicker than through Vite. Only the fake Electron needs Vite.
      {
        extends: true,
        test: {
          name: 'node',
          include: ['test/**/*.test.ts'],
          exclude: [FAKED],
          experimental: { viteModuleRunner: false },
        },
      },
      { extends: true, test: { name: 'vite', include: [FAKED] } },
    ],
    globalSetup: 'test/support/unpack-browser.ts',
    reporters: process.env.JUNCTURE_NO_SKIPS ? ['default', noSkips] : ['default'],
    testTimeout: 300_000,
    hookTimeout: 120_000,
    // A test that loops over an empty list would otherwise pass.
    expect: { requireAssertions: true, poll: { timeout: 30_000 } },
    slowTestThreshold: 10_000,
    // One more than the cores, since many tests wait for a timer, the disk or a sound to end.
    maxWorkers: 3,
    // The tests start Node and its workers hundreds of times.
    env: { NODE_COMPILE_CACHE: join(import.meta.dirname, 'node_modules/.cache/compiled') },
  },
});
