// new-fave pairs a TextGrid's tiers by their places: words, phones, words, phones. Any other tier becomes a speaker, or stops it.
import type { Annotation, IntervalTier } from '../annotation/annotation.ts';
import { spanIndexAt } from '../annotation/find.ts';
import { speakerOfTier } from '../annotation/speaker-tiers.ts';
import { middleOf } from '../annotation/tier.ts';
import { readUnsaid } from '../annotation/unsaid.ts';
import { InputError } from '../errors.ts';
import { quoted } from './draft.ts';
import type { Fitting } from './losses.ts';
import { writeTextGrid } from './textgrid-writer.ts';

/** Each speaker's words and phones alone. A word that was not said is blank, so that it is not measured. */
export function writeForNewFave(annotation: Annotation, fitting: Fitting): string {
  const { tiers: all, unsaid } = readUnsaid(annotation);
  const called = (pattern: RegExp): IntervalTier[] =>
    all.filter((tier) => tier.kind === 'interval').filter(({ name }) => pattern.test(name));
  const pairs = called(/(^| - )words?$/i).flatMap((words) => {
    const phones = called(/(^| - )phones?$/i).find(({ name }) => speakerOfTier(name) === speakerOfTier(words.name));
    return phones ? [words, phones] : [];
  });
  if (pairs.length === 0)
    throw new InputError(
      'new-fave needs a tier of words and a tier of phones, and this has no such pair. Align it first.',
    );
  const others = all.filter((tier) => !pairs.includes(tier as IntervalTier)).map(({ name }) => quoted(name));
  if (others.length > 0)
    fitting.remarks.push(`Only words and phones are written for new-fave, and not ${others.join(', ')}.`);
  if (!pairs.some(({ items }, i) => i % 2 === 1 && items.some(({ text }) => /^[A-Z]{2}[012]$/.test(text))))
    fitting.remarks.push(
      'new-fave looks for vowels in ARPAbet, and these phones have none. Align with the phone set ARPAbet.',
    );
  const tiers = pairs.map((tier) => {
    const spans = unsaid.in(tier.name);
    const isUnsaid = (time: number): boolean => time < spans[spanIndexAt(spans, time)]?.end;
    return { ...tier, items: tier.items.map((item) => (isUnsaid(middleOf(item)) ? { ...item, text: '' } : item)) };
  });
  return writeTextGrid({ ...annotation, tiers }, fitting, 'long');
}
