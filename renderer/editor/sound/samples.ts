import { buffer, recordingRoutes } from '../../api/client.ts';
import { inRecording } from '../../project/store.ts';
import { useEditor } from '../store.ts';
import { afterFault, arrived, Latest, sourceKey } from './source.ts';

export const BLOCK_SAMPLES = 65536;
/** 16 MB of samples, whatever the length of the recording. */
const BLOCKS_KEPT = 64;
const MOST_AT_ONCE = 3;

/** The channel travels with each request, so that it shows before the project has stored the choice. */
export function chosenChannel(): { channel: number | null } {
  return { channel: useEditor.getState().recording?.channel ?? null };
}

export async function fetchSamples(
  recording: number,
  first: number,
  count: number,
  speed = 1,
): Promise<Float32Array<ArrayBuffer>> {
  const json = { first, count, speed, ...chosenChannel() };
  return new Float32Array(await buffer(recordingRoutes.samples.$post({ ...inRecording(recording), json })));
}

export const peaks: Latest<null, Float32Array> = new Latest(
  async (recording) =>
    new Float32Array(await buffer(recordingRoutes.peaks.$post({ ...inRecording(recording), json: chosenChannel() }))),
);

/** In order of last use. */
const blocks = new Map<string, Float32Array>();
const fetching = new Set<string>();

/** A block of samples if it is at hand; if not, it is fetched and a redraw follows. */
export function sampleBlock(index: number): Float32Array | undefined {
  const key = `${sourceKey()} ${index}`;
  const block = blocks.get(key);
  const id = useEditor.getState().recording?.id;
  if (block) {
    blocks.delete(key);
    blocks.set(key, block);
  } else if (id !== undefined && !fetching.has(key) && fetching.size < MOST_AT_ONCE) {
    fetching.add(key);
    void fetchSamples(id, index * BLOCK_SAMPLES, BLOCK_SAMPLES)
      .then((samples) => {
        blocks.set(key, samples);
        for (const oldest of [...blocks.keys()].slice(0, -BLOCKS_KEPT)) blocks.delete(oldest);
      }, afterFault)
      .finally(() => {
        fetching.delete(key);
        arrived();
      });
  }
  return block;
}
