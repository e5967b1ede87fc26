// The words that must not be shared, and how they are found in a label.
import { UNSPACED_SCRIPT } from '../../phones/unspaced.ts';
import { foldText } from '../label-index.ts';

/** A word or a phrase to be masked, with what takes its place. */
export interface Secret {
  pattern: RegExp;
  /** For the names of tiers and files, in which words may be run together. */
  inNames: RegExp;
  replacement: string;
}

/** What takes the place of a stretch that was marked by hand. */
export const MASKED = '[masked]';

/** Accents, and what transcribers write within a word. */
const WITHIN_WORD = String.raw`[\p{M}:ːˈˌ^↑↓°=~[\]()\u00ad]*`;
/** A shorter word is too often a chance part of a longer one. */
const LEAST_LETTERS_IN_NAMES = 4;

function patternOf(term: string): string {
  const words = term
    .normalize('NFD')
    .replace(/\p{M}/gu, (mark) => (/[\u0300-\u036f]/.test(mark) ? '' : mark))
    .split(/[\s_-]+/)
    .filter(Boolean);
  const symbolOf = (symbol: string): string => {
    if (symbol === '*') return String.raw`[\p{L}\p{M}]*`;
    return /['’]/.test(symbol) ? "['’ʼ]?" : symbol.replace(/[\\^$.*+?()[\]{}|/]/, '\\$&');
  };
  return (
    words.map((word) => [...word].map(symbolOf).join(WITHIN_WORD)).join(String.raw`[\p{M}:\s,._+-]*`) +
    String.raw`\p{M}*`
  );
}

/**
 * The secrets of a list. Each line has words or phrases apart by commas, and perhaps `=` and their replacement. A star
 * stands for any letters. Letter case and accents do not matter.
 */
export function secretsOf(list: string): Secret[] {
  const lines = list
    .replace(/^\ufeff/, '')
    .split(/\r\n?|\n/)
    .filter((line) => line.trim() !== '');
  const terms = lines.flatMap((line, i) => {
    const [, words, given = ''] = /^([^=\t]*)(?:[=\t](.*))?$/s.exec(line.trim()) ?? [];
    const replacement = given.trim() || `[name ${i + 1}]`;
    return words
      .split(/[,;，、]/)
      .map((term) => ({ term: term.trim().replace(/^"|"$/g, ''), replacement }))
      .filter(({ term }) => /[\p{L}\p{N}]/u.test(term));
  });
  // The longest first, so that "Anna Lee" is not taken for "Anna".
  return terms
    .sort((a, b) => b.term.length - a.term.length)
    .map(({ term, replacement }) => {
      const source = patternOf(term);
      const whole = UNSPACED_SCRIPT.test(term) ? source : String.raw`(?<![\p{L}\p{M}])${source}(?![\p{L}\p{M}])`;
      return {
        pattern: new RegExp(whole, 'giu'),
        inNames: new RegExp(term.length < LEAST_LETTERS_IN_NAMES ? whole : source, 'giu'),
        replacement,
      };
    });
}

/** A text as secrets are sought in it. */
export const searchable = (text: string): string => foldText(text).normalize('NFD');

/** Some characters of a searchable text. */
export interface Mention {
  from: number;
  to: number;
  replacement: string;
}

/** In the order of the text, none overlapping another. */
export function mentionsIn(
  text: string,
  secrets: readonly Secret[],
  kind: 'pattern' | 'inNames' = 'pattern',
): Mention[] {
  const found: Mention[] = [];
  for (const secret of secrets) {
    const earlier = found.slice();
    for (const { 0: match, index: from } of text.matchAll(secret[kind])) {
      const to = from + match.length;
      if (!earlier.some((other) => other.from < to && from < other.to))
        found.push({ from, to, replacement: secret.replacement });
    }
  }
  return found.sort((a, b) => a.from - b.from);
}

function replaced(label: string, text: string, mentions: readonly Mention[]): string {
  if (mentions.length === 0) return label;
  return mentions
    .reduceRight((rest, { from, to, replacement }) => rest.slice(0, from) + replacement + rest.slice(to), text)
    .normalize('NFC');
}

/** The label with each mention replaced, unless it `isKept`, which goes by its number among them. */
export function withoutSecrets(
  label: string,
  secrets: readonly Secret[],
  isKept: (index: number) => boolean = () => false,
): string {
  const text = searchable(label);
  return replaced(
    label,
    text,
    mentionsIn(text, secrets).filter((_, i) => !isKept(i)),
  );
}

/** The same for the name of a tier, a speaker or a file, which gets no brackets or spaces. */
export function nameWithoutSecrets(name: string, secrets: readonly Secret[]): string {
  const text = name.normalize('NFD');
  const plain = (replacement: string): string => replacement.match(/[\p{L}\p{M}\p{N}]+/gu)?.join('-') ?? 'masked';
  return replaced(
    name,
    text,
    mentionsIn(text, secrets, 'inNames').map((each) => ({ ...each, replacement: plain(each.replacement) })),
  );
}
