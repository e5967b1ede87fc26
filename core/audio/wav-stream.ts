import { InputError } from '../errors.ts';
import { asciiAt, byteSourceOf } from './bytes.ts';
import { chunksOf } from './chunks.ts';
import { bytesPerSample, checkStream, cutShort, noSamples, type PcmLayout, pcmReader } from './pcm.ts';
import { channelsOf, mixOf } from './speech-source.ts';
import { wavLayout } from './wav.ts';

export interface WavStream {
  sampleRate: number;
  /** One channel, as it arrives. */
  blocks: AsyncGenerator<Float32Array>;
  /** Complete once the blocks have ended. */
  warnings: string[];
}

const MOST_HEADER_BYTES = 2 ** 24;
/** To a pipe, sox, arecord and ffmpeg give a size from about 2 GiB up, which sox rounds down to whole frames. */
const LEAST_PLACEHOLDER_SIZE = 0x7fff0000;
/** No more than this is taken for tags after the samples. */
const MOST_TRAILING_BYTES = 2 ** 16;

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

/** Where the samples start, once that has arrived. */
function samplesOffset(head: Uint8Array, name: string): number | undefined {
  if (head.length < 12) return undefined;
  const source = byteSourceOf(head);
  const magic = asciiAt(source, 0, 4);
  if (!['RIFF', 'RIFX', 'RF64', 'BW64'].includes(magic) || asciiAt(source, 8, 4) !== 'WAVE')
    throw new InputError(`${name}: this is not WAV. Convert it on the way, as with \`ffmpeg -i FILE -f wav -\`.`);
  for (const { id, offset } of chunksOf(source, magic !== 'RIFX', name, [])) if (id === 'data') return offset;
  if (head.length <= MOST_HEADER_BYTES) return undefined;
  throw new InputError(`${name}: no samples began within ${MOST_HEADER_BYTES / 2 ** 20} MiB. The header is damaged.`);
}

/** Reads WAV that can be neither sought in nor measured: `channel` (from 0), or else the mean of all. */
export async function openWavStream(
  bytes: AsyncIterable<Uint8Array>,
  name: string,
  channel?: number,
): Promise<WavStream> {
  const arriving = bytes[Symbol.asyncIterator]();
  const next = async (): Promise<Uint8Array | undefined> => (await arriving.next()).value;
  let head: Uint8Array = new Uint8Array();
  let offset: number | undefined;
  while (offset === undefined) {
    const more = await next();
    if (!more)
      throw new InputError(
        `${name}: ${head.length > 0 ? 'it ended inside its header' : 'it is empty'}. Pipe WAV into it.`,
      );
    head = joined(head, more);
    offset = samplesOffset(head, name);
  }
  const layout: PcmLayout = { ...wavLayout(byteSourceOf(head.subarray(0, offset)), name), warnings: [] };
  const { sampleRate, channels, dataBytes = Number.POSITIVE_INFINITY } = layout;
  checkStream(name, sampleRate, channels);
  const heard = channelsOf(channels, channel);
  const promised = dataBytes < LEAST_PLACEHOLDER_SIZE ? dataBytes : Number.POSITIVE_INFINITY;
  const frameBytes = channels * bytesPerSample(layout.coding);
  const secondsOf = (size: number): number => size / frameBytes / sampleRate;
  const warnings: string[] = [];

  function decoded(data: Uint8Array, first: number): Float32Array {
    const source = { size: first + data.length, read: (): Uint8Array => data };
    const reader = pcmReader(source, { ...layout, dataOffset: 0, dataBytes: undefined }, name);
    const samples = mixOf(reader.read(first / frameBytes, data.length / frameBytes), heard);
    if (warnings.length === 0) warnings.push(...reader.warnings);
    return samples;
  }

  async function* blocks(): AsyncGenerator<Float32Array> {
    let [arrived, used] = [0, 0];
    let held: Uint8Array = new Uint8Array();
    for (let more: Uint8Array | undefined = head.subarray(offset); more; more = await next()) {
      held = joined(held, more.subarray(0, Math.max(0, promised - arrived)));
      arrived += more.length;
      const whole = held.length - (held.length % frameBytes);
      if (whole > 0) yield decoded(held.subarray(0, whole), used);
      held = held.subarray(whole);
      used += whole;
    }
    if (used === 0) throw noSamples(name);
    if (Number.isFinite(promised) && arrived < promised)
      warnings.push(cutShort(name, secondsOf(promised), secondsOf(used)));
    if (arrived > promised + MOST_TRAILING_BYTES)
      warnings.push(
        `${name}: the header gives ${secondsOf(promised).toFixed(3)} s, and what came after that was not read.`,
      );
  }
  return { sampleRate, blocks: blocks(), warnings };
}
