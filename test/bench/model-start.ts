// How long a process takes to have whisper-small ready, from its own start. Run it twice: the first use converts the weights.

import { storedModel } from '../../main/models/store.ts';
import { loadWhisper } from '../../main/models/whisper.ts';
import { SMALL } from '../support/models.ts';
import { publish } from './page.ts';

async function secondsAfterWindow(): Promise<number> {
  const whisper = await loadWhisper(await storedModel(SMALL));
  const { output } = await whisper.encode(new Float32Array(16000));
  await whisper.advance(await whisper.begin(output), [0]);
  return process.uptime();
}

// The graphs are loaded as the first window needs them, so the second window shows what is not loading.
const [first, second] = [await secondsAfterWindow(), await secondsAfterWindow()];
publish(
  'model start',
  ['Step', 'Seconds'],
  [
    ['Until Whisper is ready', (first - (second - first)).toFixed(1)],
    ['Hearing a window of 30 s', (second - first).toFixed(1)],
  ],
);
