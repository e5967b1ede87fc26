import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { userFolder } from '../files/preferences.ts';
import { writeAtomic } from '../files/write.ts';
import { log } from './log.ts';

const schema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }).optional().catch(undefined),
  isMaximized: z.boolean().catch(false),
  zoom: z.number().positive().catch(1),
});

/** How the user last had the desktop app's window. */
export type Remembered = z.infer<typeof schema>;

const pathOf = (): string => join(userFolder(), 'window.json');

export function remembered(): Remembered {
  try {
    return schema.parse(JSON.parse(readFileSync(pathOf(), 'utf8')));
  } catch {
    return schema.parse({});
  }
}

export function remember(changed: Partial<Remembered>): void {
  try {
    mkdirSync(userFolder(), { recursive: true, mode: 0o700 });
    writeAtomic(pathOf(), JSON.stringify({ ...remembered(), ...changed }, null, 2));
  } catch (error) {
    log('The window’s settings could not be saved', error);
  }
}
