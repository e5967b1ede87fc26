import type { Annotation, Interval, IntervalTier } from '../annotation/annotation.ts';
import { readUnsaid } from '../annotation/unsaid.ts';
import type { SignalSource } from '../audio/signal.ts';
import { type Track, valueAt } from '../dsp/track.ts';
import { formants } from './formants.ts';
import { intensity } from './intensity.ts';
import type { Measurement } from './measurements-csv.ts';
import { pitch } from './pitch.ts';
import { type AcousticSettings, DEFAULT_ACOUSTICS } from './settings.ts';

export interface MeasureOptions {
  /** The names of the tiers to measure; all interval tiers when absent. */
  tiers?: readonly string[];
  settings?: Partial<AcousticSettings>;
}

const WORD_TIER = /(^|[^a-z])(words?|wrd|ort|wort|mots?|palabras?)([^a-z]|$)/i;

const midpoint = ({ start, end }: Interval): number => (start + end) / 2;
const isLabelled = ({ text }: Interval): boolean => text.trim() !== '';

/** With a pair of tiers per speaker, as in "anna - words" and "anna - phones", the word tier that is named most alike. */
function wordTierFor(tier: IntervalTier, tiers: IntervalTier[]): IntervalTier | undefined {
  const parts = new Set(tier.name.split(/[^\p{L}\p{N}]+/u));
  const likeness = (other: IntervalTier): number =>
    other.name.split(/[^\p{L}\p{N}]+/u).filter((p) => parts.has(p)).length;
  if (WORD_TIER.test(tier.name)) return tier;
  return tiers.filter(({ name }) => WORD_TIER.test(name)).sort((a, b) => likeness(b) - likeness(a))[0];
}

/** The tiers to measure, each with only what was said in it, among all the interval tiers. */
function saidTiers(
  annotation: Annotation,
  options: MeasureOptions,
): { all: IntervalTier[]; tiers: IntervalTier[]; unsaid: number } {
  const marked = readUnsaid(annotation);
  const all = marked.tiers.filter((tier) => tier.kind === 'interval');
  let unsaid = 0;
  const tiers = all
    .filter(({ name }) => options.tiers?.includes(name) ?? true)
    .map((tier) => {
      const isUnsaid = marked.unsaid.testFor(tier.name);
      const items = tier.items.filter((item) => !(isLabelled(item) && isUnsaid(item)));
      unsaid += tier.items.length - items.length;
      return { ...tier, items };
    });
  return { all, tiers, unsaid };
}

/** How many labelled intervals `measure` leaves out, since they were not said. */
export function countUnsaid(annotation: Annotation, options: MeasureOptions): number {
  return saidTiers(annotation, options).unsaid;
}

/** A row per labelled interval that was said, with pitch, formants and intensity at its midpoint. */
export function measure(
  source: SignalSource,
  file: string,
  annotation: Annotation,
  options: MeasureOptions = {},
): Measurement[] {
  const settings = { ...DEFAULT_ACOUSTICS, ...options.settings };
  const { all, tiers } = saidTiers(annotation, options);
  const times = tiers.flatMap((tier) => tier.items.filter(isLabelled).map(midpoint));
  if (times.length === 0) return [];
  const f0 = pitch(source, { floorHz: settings.pitchFloorHz, ceilingHz: settings.pitchCeilingHz });
  const [f1, f2, f3] = formants(source, { ceilingHz: settings.formantCeilingHz, count: settings.formantCount, times });
  const level = intensity(source, { floorHz: settings.pitchFloorHz, times });

  return tiers.flatMap((tier) => {
    const words = wordTierFor(tier, all)?.items ?? [];
    let word = 0;
    return tier.items.flatMap((item, index): Measurement[] => {
      if (!isLabelled(item)) return [];
      const time = midpoint(item);
      while (words[word]?.end <= time) word++;
      function at(track: Track | undefined): number | undefined {
        const value = track ? valueAt(track, time) : Number.NaN;
        return Number.isNaN(value) ? undefined : value;
      }
      const place = { file, tier: tier.name, label: item.text, start: item.start, end: item.end };
      const values = { f0: at(f0), f1: at(f1), f2: at(f2), f3: at(f3), intensity: at(level) };
      const [previous, next] = [index - 1, index + 1].map((i) => tier.items[i]?.text ?? '');
      return [{ ...place, duration: item.end - item.start, ...values, word: words[word]?.text ?? '', previous, next }];
    });
  });
}
