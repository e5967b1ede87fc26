// The tests that need no build, no browser and no large model, less the few that take long.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/{core,renderer}/**/*.test.ts', 'test/main/project/*.test.ts'],
    exclude: [
      'test/core/aligners/{neural,untidy,hmm}.test.ts',
      'test/core/segmenters/{signal-methods,paper-presets}.test.ts',
      'test/core/measuring/{measure,praat,voice-quality}.test.ts',
      'test/core/learning/learning.test.ts',
      'test/core/whisper/transformers.test.ts',
    ],
    experimental: { viteModuleRunner: false },
    expect: { requireAssertions: true },
    testTimeout: 60_000,
    maxWorkers: '100%',
  },
});
