import { mkdirSync, readFileSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { writeAtomic } from './write.ts';

const schema = z.object({
  /** Project paths, latest first. */
  recent: z.array(z.string()).catch([]),
  /**
   * Per project path, the places outside its folder that the user has opened for it.
   * They are kept here, not in the project, so that a colleague's project cannot grant itself a path.
   */
  grants: z.record(z.string(), z.array(z.string())).catch({}),
  /** The window's own settings, which it checks itself. */
  display: z.record(z.string(), z.unknown()).catch({}),
  /** The name of the large model that drafts, if the user has chosen one. */
  recogniser: z.string().optional().catch(undefined),
  /** What the user's checks are signed with, if they have given a name. */
  name: z.string().optional().catch(undefined),
});

export type Preferences = z.infer<typeof schema>;

/** Where Juncture keeps what belongs to the user rather than to a project. */
export function userFolder(): string {
  const { JUNCTURE_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUNCTURE_HOME) return JUNCTURE_HOME;
  if (process.platform === 'win32') return join(APPDATA ?? join(homedir(), 'AppData', 'Roaming'), 'Juncture');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Juncture');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'juncture');
}

export function readPreferences(folder: string): Preferences {
  try {
    return schema.parse(JSON.parse(readFileSync(join(folder, 'preferences.json'), 'utf8')));
  } catch {
    return schema.parse({});
  }
}

/** The name that the user has given, or else that of their account. */
export function userName(folder: string): string {
  try {
    return readPreferences(folder).name ?? userInfo().username;
  } catch {
    // An account in a container may have no name.
    return '';
  }
}

export function updatePreferences(folder: string, update: (preferences: Preferences) => Partial<Preferences>): void {
  const preferences = readPreferences(folder);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeAtomic(join(folder, 'preferences.json'), JSON.stringify({ ...preferences, ...update(preferences) }, null, 2));
}
