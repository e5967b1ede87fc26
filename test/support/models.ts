import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { allRecords, modelsFolder } from '../../main/models/records.ts';

export const TINY = 'openai/whisper-tiny';
export const SMALL = 'openai/whisper-small';

const stored = allRecords().map(({ name }) => name);

/** Whether `juncture models get` has brought the model. Tests that need it are skipped otherwise. */
export const hasTiny = stored.includes(TINY);
export const hasSmall = stored.includes(SMALL);

/** For the environment of a process that has a JUNCTURE_HOME of its own. It then uses the same models, as converted. */
export const MODELS_ENV = { JUNCTURE_MODELS: modelsFolder() };

/** The same for this test file, and for every command, server and Electron that it starts. */
export function shareModels(): void {
  Object.assign(process.env, MODELS_ENV);
}

/** A user folder for all the tests of a file. The threads of its process keep their guides there. */
export function ownUserFolder(afterAll: (cleanUp: () => void) => void): string {
  const home = mkdtempSync(join(tmpdir(), 'juncture-home-'));
  process.env.JUNCTURE_HOME = home;
  afterAll(() => rmSync(home, { recursive: true }));
  return home;
}
