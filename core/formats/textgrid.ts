import type { AnnotationTier } from '../annotation/annotation.ts';
import { type Draft, quoted, type Reading } from './draft.ts';
import { LIMITS } from './limits.ts';
import { Tokens } from './textgrid-tokens.ts';

const CHRONOLOGICAL = 'Praat chronological TextGrid text file';

export function isTextGrid(text: string): boolean {
  return /^[^"]{0,200}"(ooTextFile|Praat chronological TextGrid)/.test(text.trimStart());
}

export function emptyTier(className: string, name: string, place: () => string, reading: Reading): AnnotationTier {
  if (className === 'IntervalTier') return { name, kind: 'interval', items: [] };
  if (className === 'TextTier' || className === 'PointTier') return { name, kind: 'point', items: [] };
  throw reading.refusal(place(), `the tier class ${quoted(className)} must be "IntervalTier" or "TextTier".`);
}

export function notTextGrid(className: string, reading: Reading): Error {
  return reading.refusal('', `this is a Praat ${quoted(className)} file. Give a TextGrid.`);
}

function readTierHeader(tokens: Tokens, number: number, reading: Reading): { tier: AnnotationTier; end: number } {
  tokens.context = () => `tier ${number}`;
  if (number > LIMITS.tiers)
    throw reading.refusal(tokens.place(), `the limit is ${LIMITS.tiers} tiers. Split the file.`);
  const { index } = tokens.peek();
  const className = tokens.string('the class of the tier');
  const tier = emptyTier(className, tokens.string('the name of the tier'), () => tokens.place(index), reading);
  tokens.number('the start of the tier');
  return { tier, end: tokens.number('the end of the tier') };
}

function readItem(tokens: Tokens, tier: AnnotationTier, reading: Reading): void {
  tokens.context = () => `tier ${quoted(tier.name)}, ${tier.kind} ${tier.items.length + 1}`;
  if (++tokens.items > LIMITS.items)
    throw reading.refusal(tokens.place(), `the limit is ${LIMITS.items} items. Split the file.`);
  if (tier.kind === 'point') tier.items.push({ time: tokens.number('its time'), text: tokens.string('its label') });
  else
    tier.items.push({
      start: tokens.number('its start'),
      end: tokens.number('its end'),
      text: tokens.string('its label'),
    });
}

/** Reads the items that are there, since the declared count is often wrong in generated files. */
function readTier(tokens: Tokens, number: number, reading: Reading): AnnotationTier {
  const { tier, end } = readTierHeader(tokens, number, reading);
  const declared = Math.max(0, tokens.number('the number of items'));
  while (tokens.peek().kind === 'number') readItem(tokens, tier, reading);
  const count = tier.items.length;
  if (count === declared) return tier;
  const claim = `it declares ${declared} ${tier.kind}s but`;
  const whole = tier.kind === 'interval' && (tier.items.at(-1)?.end ?? Number.NaN) >= end;
  tokens.context = () => `tier ${quoted(tier.name)}`;
  if (count < declared && tokens.peek().kind === 'end' && !whole)
    throw reading.refusal(
      tokens.place(),
      `${claim} the file ends after ${count}. Copy it again, or correct the count.`,
    );
  reading.warn(tokens.context(), `${claim} holds ${count}; all were read.`);
  return tier;
}

function readTiers(tokens: Tokens, reading: Reading): AnnotationTier[] {
  const declared = tokens.number('the number of tiers');
  const tiers: AnnotationTier[] = [];
  while (tokens.peek().kind !== 'end') tiers.push(readTier(tokens, tiers.length + 1, reading));
  tokens.context = () => '';
  if (tiers.length < declared)
    throw reading.refusal(
      tokens.place(),
      `the file declares ${declared} tiers but ends after ${tiers.length}. Copy it again, or correct the count.`,
    );
  if (tiers.length > declared)
    reading.warn('', `the file declares ${declared} tiers but holds ${tiers.length}; all that have items were read.`);
  return tiers.filter((tier, i) => i < declared || tier.items.length > 0);
}

function readChronological(tokens: Tokens, reading: Reading): AnnotationTier[] {
  const tiers: AnnotationTier[] = [];
  const declared = tokens.number('the number of tiers');
  while (tokens.peek().kind === 'string') tiers.push(readTierHeader(tokens, tiers.length + 1, reading).tier);
  if (tiers.length !== declared) reading.warn('', `the file declares ${declared} tiers but holds ${tiers.length}.`);
  while (tokens.peek().kind !== 'end') {
    tokens.context = () => '';
    const { index } = tokens.peek();
    const number = tokens.number('a tier number');
    if (!tiers[number - 1])
      throw reading.refusal(
        tokens.place(index),
        `there is no tier ${number}; the file has ${tiers.length}. Correct it.`,
      );
    readItem(tokens, tiers[number - 1], reading);
  }
  return tiers;
}

/** The long, short and chronological text forms. */
export function readTextGrid(text: string, reading: Reading): Draft {
  const tokens = new Tokens(text, reading);
  const chronological = tokens.string('the file type') === CHRONOLOGICAL;
  if (!chronological && tokens.peek().kind === 'string') {
    const className = tokens.string('the object class');
    if (!className.startsWith('TextGrid')) throw notTextGrid(className, reading);
  }
  const start = tokens.number('the start time');
  const end = tokens.number('the end time');
  if (tokens.peek().kind === 'end' && text.includes('<absent>')) return { start, end, tiers: [] };
  return { start, end, tiers: chronological ? readChronological(tokens, reading) : readTiers(tokens, reading) };
}
