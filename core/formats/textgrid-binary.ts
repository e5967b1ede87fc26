import type { AnnotationTier } from '../annotation/annotation.ts';
import { type Draft, quoted, type Reading } from './draft.ts';
import { LIMITS } from './limits.ts';
import { emptyTier, notTextGrid } from './textgrid.ts';

const MAGIC = 'ooBinaryFile';
/** In place of a length, this says that the length and the text follow in UTF-16. */
const WIDE = 0xffff;

export function isBinaryTextGrid(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, MAGIC.length)) === MAGIC;
}

/** Praat's binary form: big-endian values in the order of the text form. */
export function readBinaryTextGrid(bytes: Uint8Array, reading: Reading): Draft {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let position = MAGIC.length;
  let context = (): string => 'header';
  const place = (): string => `byte ${position}, ${context()}`;
  function take(length: number): number {
    if (position + length > bytes.length)
      throw reading.refusal(place(), 'the file ends here. It is cut short: copy it again.');
    position += length;
    return position - length;
  }
  const time = (): number => view.getFloat64(take(8)) + 0;
  function latin1(length: number): string {
    let text = '';
    for (let at = take(length); at < position; at++) text += String.fromCharCode(bytes[at]);
    return text;
  }
  function label(): string {
    const length = view.getUint16(take(2));
    if (length !== WIDE) return latin1(length);
    let text = '';
    // The length counts characters, and one outside the basic plane takes two units.
    for (let left = view.getUint16(take(2)); left > 0; ) {
      const unit = view.getUint16(take(2));
      text += String.fromCharCode(unit);
      if (unit < 0xd800 || unit > 0xdbff) left--;
    }
    return text;
  }
  function count(what: string, limit: number): number {
    const declared = view.getUint32(take(4));
    if (declared > limit)
      throw reading.refusal(
        place(),
        `it declares ${declared} ${what}, over the limit of ${limit}. The file is damaged.`,
      );
    return declared;
  }
  const className = (): string => latin1(bytes[take(1)]);

  const objectClass = className();
  if (!objectClass.startsWith('TextGrid')) throw notTextGrid(objectClass, reading);
  const [start, end] = [time(), time()];
  const tiers: AnnotationTier[] = [];
  for (let left = bytes[take(1)] ? count('tiers', LIMITS.tiers) : 0; left > 0; left--) {
    context = () => `tier ${tiers.length + 1}`;
    const tier = emptyTier(className(), label(), place, reading);
    take(16); // the tier's own start and end
    context = () => `tier ${quoted(tier.name)}, ${tier.kind} ${tier.items.length + 1}`;
    for (let items = count('items', LIMITS.items); items > 0; items--) {
      if (tier.kind === 'point') tier.items.push({ time: time(), text: label() });
      else tier.items.push({ start: time(), end: time(), text: label() });
    }
    tiers.push(tier);
  }
  if (position < bytes.length)
    reading.warn(`byte ${position}`, `${bytes.length - position} bytes follow the last tier, and were not read.`);
  return { start, end, tiers };
}
