import { recordingRoutes } from '../../api/client.ts';
import { fetchBytes } from '../../api/courier.ts';
import type { Recording } from '../../api/types.ts';
import { inRecording } from '../../state/project.ts';
import { heardRecording, useEditor } from '../store.ts';
import { afterFault, arrived, Latest, sourceKey } from './source.ts';

export const BLOCK_SAMPLES = 65536;
/** 16 MB of samples, whatever the length of the recording. */
const BLOCKS_KEPT = 64;
const MOST_AT_ONCE = 3;

/** A request about a recording's sound. The channel travels with it, so that it shows before the project has stored the choice. */
export function aboutSound<Body>(
  { id, channel }: Pick<Recording, 'id' | 'channel'>,
  body: Body,
): ReturnType<typeof inRecording> & { json: Body & Pick<Recording, 'channel'> } {
  return { ...inRecording(id), json: { ...body, channel } };
}

export async function fetchSamples(
  recording: Pick<Recording, 'id' | 'channel'>,
  first: number,
  count: number,
  speed = 1,
): Promise<Float32Array<ArrayBuffer>> {
  return new Float32Array(await fetchBytes(recordingRoutes.samples, aboutSound(recording, { first, count, speed })));
}

const peaksByChannel = new Map<Recording['channel'], Latest<null, Float32Array>>();

/** Each channel's are kept, since the view goes back and forth between speakers. */
export function peaksOf(channel: Recording['channel'] = heardRecording()?.channel ?? null): Latest<null, Float32Array> {
  const onChannel = (): Recording | null => {
    const { recording } = useEditor.getState();
    return recording && { ...recording, channel };
  };
  const peaks =
    peaksByChannel.get(channel) ??
    new Latest<null, Float32Array>(
      async (recording) => new Float32Array(await fetchBytes(recordingRoutes.peaks, aboutSound(recording, {}))),
      onChannel,
    );
  peaksByChannel.set(channel, peaks);
  return peaks;
}

/** In order of last use. */
const blocks = new Map<string, Float32Array>();
const fetching = new Set<string>();

/** A block of samples if it is at hand; if not, it is fetched and a redraw follows. */
export function sampleBlock(recording: Recording, index: number): Float32Array | undefined {
  const key = `${sourceKey(recording)} ${index}`;
  const block = blocks.get(key);
  if (block) {
    blocks.delete(key);
    blocks.set(key, block);
  } else if (!fetching.has(key) && fetching.size < MOST_AT_ONCE) {
    fetching.add(key);
    void fetchSamples(recording, index * BLOCK_SAMPLES, BLOCK_SAMPLES)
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
