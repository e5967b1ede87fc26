// A recording's tiers and sound as they may be shared.

import type { Annotation, AnnotationTier, Interval } from '../../annotation/annotation.ts';
import { throughout } from '../../annotation/annotation.ts';
import { isMostlyWithin, wordsAt } from '../../annotation/doubts.ts';
import { plainTier } from '../../annotation/exchange.ts';
import { spanIndexAt } from '../../annotation/find.ts';
import { ownTiers } from '../../annotation/speaker-edits.ts';
import type { TierPair } from '../../annotation/speaker-tiers.ts';
import { areOfTwoSpeakers, holdsAlignment, speakerOf } from '../../annotation/speakers.ts';
import type { Grid, Span, Tier } from '../../annotation/tier.ts';
import { middleOf } from '../../annotation/tier.ts';
import { freeTierName } from '../../annotation/tier-edits.ts';
import { UnsaidWords } from '../../annotation/unsaid.ts';
import { withTypedWords } from '../utterance-text.ts';
import type { Place } from './places.ts';
import { isMaskTier, MASK_TIER, placesIn, spokenWords } from './places.ts';
import type { Secret } from './secrets.ts';
import { MASKED, mentionsIn, nameWithoutSecrets, searchable, withoutSecrets } from './secrets.ts';

export const MASK_SOUNDS = ['tone', 'silence'] as const;
export type MaskSound = (typeof MASK_SOUNDS)[number];

const TONE = { hz: 440, amplitude: 0.05, rampSeconds: 0.005 };
/** A line of the IPA spells a name in its own way. */
const PHONETIC_LETTER = /[\u0250-\u02af]/;

export interface MaskedCopy {
  annotation: Annotation;
  /** In time order, none overlapping another. */
  masks: Interval[];
  /** The tiers with a longer label over a masked word that does not hold the word as it is listed. */
  toCheck: string[];
}

const overlaps = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;

function masksOf(places: readonly Place[]): Interval[] {
  const masks: Interval[] = [];
  for (const { start, end, replacement } of places.toSorted((a, b) => a.start - b.start)) {
    const last = masks.at(-1);
    if (last && start <= last.end)
      Object.assign(last, { end: Math.max(last.end, end), text: last.text === replacement ? replacement : MASKED });
    else masks.push({ start, end, text: replacement });
  }
  return masks;
}

class Masking {
  readonly masks: Interval[];
  readonly toCheck = new Set<string>();
  readonly #grid: Grid;
  readonly #secrets: readonly Secret[];
  readonly #places: readonly Place[];
  readonly #names: TierPair;

  constructor(grid: Grid, secrets: readonly Secret[], places: readonly Place[], names: TierPair) {
    [this.#grid, this.#secrets, this.#places, this.#names] = [grid, secrets, places, names];
    this.masks = masksOf(places.filter(({ state }) => state !== 'kept'));
  }

  /** What takes the place of a label whose sound is mostly masked: its own word's replacement, or else the mask's. */
  #hidden(item: Span): string | undefined {
    const mask = this.masks[spanIndexAt(this.masks, middleOf(item))];
    if (!mask || middleOf(item) > mask.end || !isMostlyWithin(item, mask)) return undefined;
    const own = this.#places.find(
      (place) =>
        place.state !== 'kept' && place.text !== '' && overlaps(place, mask) && isMostlyWithin(item, place.word),
    );
    return own?.replacement ?? (this.#isMarkedByHand(item) ? mask.text : MASKED);
  }

  #isMarkedByHand(item: Span): boolean {
    return this.#places.some((place) => place.text === '' && overlaps(place, item));
  }

  /** A longer label, which reaches beyond any mask. `words` are those that were aligned from it. */
  #longer(tier: Tier, item: Interval, words: readonly Interval[]): string {
    const own = this.#places.filter(({ text, word }) => text !== '' && overlaps(word, item));
    const hidden = words.map((word) => this.#hidden(word));
    if (words.length > 0) {
      // Several words under one mask get one replacement.
      const labels = words.map(({ text }, i) => ({
        text: hidden[i] === undefined ? text : hidden[i] === hidden[i - 1] ? '' : hidden[i],
        typed: hidden[i] !== undefined,
      }));
      const standing = own.filter(
        ({ word }) => words.some((each) => overlaps(each, word)) && this.#hidden(word) === undefined,
      );
      const patched = withTypedWords(item.text, labels);
      const isAllKept = mentionsIn(searchable(patched), this.#secrets).length === standing.length;
      return withoutSecrets(patched, this.#secrets, () => isAllKept);
    }
    // A word or a phone that a mask only touches is still heard.
    const isTouched = holdsAlignment(tier) && !this.masks.some((mask) => isMostlyWithin(mask, item));
    if (this.#isMarkedByHand(item) && !isTouched) return MASKED;
    const masked = own.filter(({ state }) => state !== 'kept');
    const text = withoutSecrets(item.text, this.#secrets, () => own.length > 0 && masked.length === 0);
    if (text !== item.text || masked.length === 0) return text;
    if (PHONETIC_LETTER.test(text)) return MASKED;
    if (speakerOf(ownTiers(this.#grid), tier) === '' || masked.some((place) => !this.#isAnothers(place, tier)))
      this.toCheck.add(tier.name);
    return text;
  }

  #isAnothers(place: Place, tier: Tier): boolean {
    const tiers = ownTiers(this.#grid);
    return tiers.some((other) => other.id === place.tier && areOfTwoSpeakers(tiers, other, tier));
  }

  tier(tier: Tier): AnnotationTier {
    const grid = this.#grid;
    const plain = plainTier(grid, tier);
    if (plain.kind === 'point') {
      const textOf = (time: number, text: string): string =>
        this.#hidden({ start: time, end: time }) ?? withoutSecrets(text, this.#secrets);
      return { ...plain, items: plain.items.map(({ time, text }) => ({ time, text: text && textOf(time, text) })) };
    }
    const source = spokenWords(grid, this.#names).find(({ utterances }) => utterances === tier)?.words;
    const items: Interval[] = [];
    let wasHidden = false;
    for (const item of plain.items) {
      const words = source && item.text !== '' ? wordsAt(grid, source, item) : [];
      const hidden = item.text === '' ? undefined : this.#hidden(item);
      const last = items.at(-1);
      // The number and the lengths of a name's phones would help to guess it.
      if (last && wasHidden && hidden === last.text) last.end = item.end;
      else items.push({ ...item, text: item.text && (hidden ?? this.#longer(tier, item, words)) });
      wasHidden = hidden !== undefined;
    }
    return { ...plain, items };
  }
}

/** The user's own tiers with no secret in any label or name, and last a tier that shows what was masked. */
export function maskedCopy(grid: Grid, secrets: readonly Secret[], names: TierPair): MaskedCopy {
  const masking = new Masking(grid, secrets, placesIn(grid, secrets, names), names);
  const { masks } = masking;
  const own = ownTiers(grid)
    .filter((tier) => !isMaskTier(tier))
    .map((tier) => masking.tier(tier));
  const unsaid = UnsaidWords.of(grid)
    .tiers(grid)
    .map((tier) => ({
      ...tier,
      items: tier.items.map((item) => (masks.some((mask) => overlaps(mask, item)) ? { ...item, text: '' } : item)),
    }))
    .filter(({ items }) => items.some(({ text }) => text !== ''));
  const tiers: AnnotationTier[] = [];
  for (const { speaker, ...tier } of [
    ...own,
    ...unsaid,
    ...(masks.length > 0 ? [throughout(MASK_TIER, masks, grid.end)] : []),
  ]) {
    const name = freeTierName(
      tiers.map((each) => each.name),
      nameWithoutSecrets(tier.name, secrets),
    );
    tiers.push({ ...tier, name, ...(speaker && { speaker: nameWithoutSecrets(speaker, secrets) }) });
  }
  return { annotation: { start: grid.start, end: grid.end, tiers }, masks, toCheck: [...masking.toCheck] };
}

/** Writes over what the masks cover of a block of every channel. Nothing of the old samples is left there. */
export function maskBlock(
  channels: readonly Float32Array[],
  first: number,
  sampleRate: number,
  masks: readonly Span[],
  sound: MaskSound,
): void {
  for (const mask of masks) {
    const [start, end] = [Math.floor(mask.start * sampleRate), Math.ceil(mask.end * sampleRate)];
    for (let n = Math.max(start, first); n < Math.min(end, first + channels[0].length); n++) {
      const ramp = Math.min(1, Math.min(n - start, end - n) / (TONE.rampSeconds * sampleRate));
      const sample =
        sound === 'tone' ? ramp * TONE.amplitude * Math.sin((2 * Math.PI * TONE.hz * (n - start)) / sampleRate) : 0;
      for (const channel of channels) channel[n - first] = sample;
    }
  }
}
