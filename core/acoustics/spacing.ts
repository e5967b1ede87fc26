import type { AudioReader } from '../audio/reader.ts';
import { probesOf, speechChannels } from '../audio/speech-source.ts';

/** Sound takes this long over two metres. */
const LONGEST_DELAY_SECONDS = 0.006;
/** A channel with less than this share of another's power leaves little mark on the mix. */
const LEAST_POWER_SHARE = 0.03;
/** Channels are spaced if they agree this well at some delay, and this much better than at none. */
const AGREEMENT = { least: 0.3, gain: 0.1 };

function productAt(probes: readonly Float32Array[][], one: number, other: number, lag: number): number {
  let sum = 0;
  for (const channels of probes) {
    const [a, b] = [channels[one], channels[other]];
    for (let n = Math.max(0, -lag); n < Math.min(a.length, a.length - lag); n++) sum += a[n] * b[n + lag];
  }
  return sum;
}

/** Whether the mix adds a sound to a delayed copy of itself, which cuts notches into its spectrum and so moves formants. */
export function mixesSpacedMicrophones(reader: AudioReader): boolean {
  const mixed = speechChannels(reader);
  if (mixed.length < 2) return false;
  // Differences weigh the high frequencies, at which a short delay shows.
  const probes = probesOf(reader).map((channels) =>
    channels.map((samples) => samples.map((sample, n) => sample - (samples[n - 1] ?? sample))),
  );
  const powers = mixed.map((channel) => productAt(probes, channel, channel, 0));
  const loudest = powers.indexOf(Math.max(...powers));
  const reach = Math.round(LONGEST_DELAY_SECONDS * reader.info.sampleRate);
  return mixed.some((channel, i) => {
    if (i === loudest || !(powers[i] > LEAST_POWER_SHARE * powers[loudest])) return false;
    const agreementAt = (lag: number): number =>
      productAt(probes, mixed[loudest], channel, lag) / Math.sqrt(powers[i] * powers[loudest]);
    const least = Math.max(AGREEMENT.least, agreementAt(0) + AGREEMENT.gain);
    return (
      least <= 1 &&
      Array.from({ length: 2 * reach + 1 }, (_, at) => at - reach).some((lag) => agreementAt(lag) >= least)
    );
  });
}
