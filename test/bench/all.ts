// `npm run bench`: the speed beside the peers, then the editor and a large corpus.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

for (const name of [
  'peers',
  'workers',
  'hard-recordings',
  'editor',
  'realign',
  'transcribe',
  'large-corpus',
  'tokens',
  'main-thread',
]) {
  execFileSync(process.execPath, [join(import.meta.dirname, `${name}.ts`)], { stdio: 'inherit' });
  console.log();
}
