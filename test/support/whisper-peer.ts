import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** A Python that has torch and transformers. */
const PYTHON = process.env.JUNCTURE_PYTHON;

export const hasPeer = PYTHON !== undefined;

/** Asks `whisper_peer.py` about these sounds, which are put into the folder `scratch` for it. */
export function askPeer(scratch: string, sounds: Float32Array[], request: object) {
  const paths = sounds.map((samples, i) => {
    writeFileSync(join(scratch, `sound-${i}`), samples);
    return join(scratch, `sound-${i}`);
  });
  const input = JSON.stringify({ ...request, sounds: paths });
  const env = { ...process.env, HF_HUB_OFFLINE: '1', PYTHONDONTWRITEBYTECODE: '1' };
  const script = join(import.meta.dirname, 'whisper_peer.py');
  return JSON.parse(execFileSync(PYTHON, [script], { input, env, encoding: 'utf8', stdio: 'pipe' }));
}
