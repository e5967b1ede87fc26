import type { DecodedBlock } from './compressed.ts';
import { partOf, silence } from './joined.ts';

export interface StampedBlock {
  block: DecodedBlock;
  /** Where the container says that it starts, in samples. */
  stamp: number;
}

/** Silence that was put in, in seconds from the track's first sample. */
export interface Gap {
  start: number;
  seconds: number;
}

/** A browser stamps each packet as it arrives. So a jump counts only as far as all stamps for this long bear it out. */
const BORNE_OUT_SECONDS = 0.5;
const LEAST_EVIDENCE_SECONDS = 0.2;
/** Less than one packet of AAC or Opus. */
const LEAST_GAP_SECONDS = 0.015;
/** Two clocks drift apart by degrees. That is mended only at this size, since each mending cuts into the speech. */
const MOST_DRIFT_SECONDS = 0.1;

/** Keeps the sound in time with the picture: fills gaps with silence, which it adds to `gaps`, and drops what overlaps. */
export async function* atTheirStamps(
  blocks: AsyncIterable<StampedBlock>,
  sampleRate: number,
  gaps: Gap[],
): AsyncGenerator<DecodedBlock> {
  /** `late`: by how many samples its stamp is later than the samples before it would make it. */
  const waiting: { block: DecodedBlock; at: number; late: number }[] = [];
  let [decoded, given, mended, before] = [0, 0, 0, 0];
  let origin: number | undefined;

  function* release(): Generator<DecodedBlock> {
    const lates = waiting.map(({ late }) => late - mended);
    const [least, most] = [Math.min(...lates), Math.max(...lates)];
    const [{ block, at }] = waiting.splice(0, 1);
    const isNearEnd = decoded - at < LEAST_EVIDENCE_SECONDS * sampleRate && least < MOST_DRIFT_SECONDS * sampleRate;
    const isGap = !isNearEnd && Math.min(least, least - before) >= LEAST_GAP_SECONDS * sampleRate;
    const isBehind = isGap || least >= MOST_DRIFT_SECONDS * sampleRate;
    // An overlap that is longer than this block is dropped from the next ones too.
    const isAhead =
      most < 0 && (most <= -MOST_DRIFT_SECONDS * sampleRate || before <= -MOST_DRIFT_SECONDS * sampleRate);
    const [added, dropped] = [isBehind ? least : 0, isAhead ? Math.min(-most, block.samplesDecoded) : 0];
    if (isGap) gaps.push({ start: given / sampleRate, seconds: added / sampleRate });
    yield* silence(added, block.channelData.length);
    yield partOf(block, dropped);
    given += added + block.samplesDecoded - dropped;
    mended += added - dropped;
    before = dropped === block.samplesDecoded ? Math.min(before, most) : least - added + dropped;
  }

  for await (const { block, stamp } of blocks) {
    origin ??= stamp;
    waiting.push({ block, at: decoded, late: stamp - origin - decoded });
    decoded += block.samplesDecoded;
    while (waiting.length > 1 && decoded - waiting[0].at > BORNE_OUT_SECONDS * sampleRate) yield* release();
  }
  while (waiting.length > 0) yield* release();
}

export function gapWarning(name: string, gaps: readonly Gap[]): string {
  const [{ start }] = gaps;
  const seconds = gaps.reduce((sum, gap) => sum + gap.seconds, 0).toFixed(3);
  const which =
    gaps.length === 1
      ? `a gap of ${seconds} s at ${start.toFixed(3)} s. It was`
      : `${gaps.length} gaps of ${seconds} s in all, the first at ${start.toFixed(3)} s. They were`;
  return `${name}: its sound has ${which} filled with silence, so that later times stay right.`;
}
