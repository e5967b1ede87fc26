import type { CompressedAudio, DecodedBlock } from './compressed.ts';
import { type MpegFrame, mpegFrames } from './mpeg-frames.ts';
import type { ByteSource } from './reader.ts';

const MAX_LEADING_BYTES = 2 ** 16;
/** What the synthesis filter bank of layer III adds to the encoder's own delay. */
const DECODER_DELAY = 529;
const FRAMES_PER_BLOCK = 64;

interface InfoFrame {
  frames?: number;
  gap?: { delay: number; padding: number };
}

/** The silent first frame in which an encoder notes the length and, as LAME and FFmpeg do, its delay and padding. */
function infoOf({ bytes }: MpegFrame): InfoFrame | undefined {
  const tag = /Xing|Info|VBRI/.exec(String.fromCharCode(...bytes.subarray(0, 42)));
  if (!tag) return undefined;
  if (tag[0] === 'VBRI') return {};
  const flags = bytes[tag.index + 7];
  const frames = flags & 1 ? bytes.subarray(tag.index + 8, tag.index + 12).reduce((n, byte) => n * 256 + byte, 0) : 0;
  const encoder = tag.index + [4, 4, 100, 4].reduce((at, size, bit) => at + (flags & (1 << bit) ? size : 0), 8);
  const [high, middle, low] = bytes.subarray(encoder + 21, encoder + 24);
  const noted = bytes[encoder] > 0 && low !== undefined;
  const gap = noted ? { delay: (high << 4) | (middle >> 4), padding: ((middle & 15) << 8) | low } : undefined;
  return { frames: frames || undefined, gap };
}

/** Undefined if the source is not MPEG audio. The length comes from counting the frames, which needs no decoding. */
export function openMp3(source: ByteSource, offset: number, name: string): CompressedAudio | undefined {
  const walk = (): ReturnType<typeof mpegFrames> => mpegFrames(source, offset, offset + MAX_LEADING_BYTES);
  const [[first] = []] = walk();
  if (!first) return undefined;
  const { sampleRate, channels, samples } = first;
  const info = infoOf(first);
  const warnings = [
    info?.gap
      ? `${name}: times in an MP3 depend on the decoder. The encoder's delay was removed; other programs may show the sound up to 50 ms later.`
      : `${name}: times in an MP3 depend on the decoder. This file does not note its encoder's delay, so the sound may be 25 to 50 ms late.`,
  ];
  let count = info ? -1 : 0;
  for (const [, skipped] of walk()) {
    const seconds = ((count++ * samples) / sampleRate).toFixed(3);
    if (skipped > 0)
      warnings[1] ??= `${name}: bytes that are not sound were passed over at ${seconds} s; later times may be early.`;
  }
  const lead = info?.gap ? info.gap.delay + DECODER_DELAY : 0;
  const whole = count === info?.frames;
  const trimmed = info?.gap ? info.gap.delay + Math.max(DECODER_DELAY, info.gap.padding) : 0;
  const frames = count * samples - (whole ? trimmed : lead);

  async function* decode(): AsyncGenerator<DecodedBlock> {
    const decoder = new (await import('mpg123-decoder')).MPEGDecoder({ enableGapless: false });
    await decoder.ready;
    try {
      const coded = walk();
      if (info) coded.next();
      let position = -lead;
      for (let done = 0; done < count; done += FRAMES_PER_BLOCK) {
        const batch = Array.from({ length: FRAMES_PER_BLOCK }, () => coded.next().value?.[0].bytes).filter(Boolean);
        const block = decoder.decodeFrames(batch);
        const [from, to] = [0, frames].map((edge) => Math.min(block.samplesDecoded, Math.max(0, edge - position)));
        position += block.samplesDecoded;
        const channelData = block.channelData.slice(0, channels).map((channel) => channel.subarray(from, to));
        yield { channelData, samplesDecoded: to - from, errors: block.errors };
      }
    } finally {
      decoder.free();
    }
  }
  const promisedFrames = info?.frames && info.frames > count ? info.frames * samples - trimmed : frames;
  return { format: `MP${first.layer}`, sampleRate, channels, frames, promisedFrames, warnings, decode };
}
