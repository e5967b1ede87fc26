// Scripts that put no spaces between words.

const LETTER = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]`;
export const UNSPACED_SCRIPT = new RegExp(LETTER, 'u');
const SPACE_WITHIN = new RegExp(`${LETTER}ー?\\s+${LETTER}`, 'u');
const RUN = new RegExp(`(?:${LETTER}|ー)+`, 'gu');
/** In letters with their marks. Thai and its neighbours have spaces too, but between phrases. */
const LONGEST_MEAN_WORD = 4.5;
const LONGEST_TYPED_WORD = 8;
const LONGEST_LISTED_WORD = 16;
/** For each letter of a word that is not listed, and for a letter in no word at all. A listed word costs 1. */
const COSTS = { unlisted: 1.5, stray: 4 };

let segmenters: Record<'letters' | 'words', Intl.Segmenter> | undefined;

function segmentsOf(text: string, unit: 'letters' | 'words'): string[] {
  segmenters ??= { letters: new Intl.Segmenter(), words: new Intl.Segmenter(undefined, { granularity: 'word' }) };
  return Array.from(segmenters[unit].segment(text), ({ segment }) => segment);
}

const lengthOf = (text: string): number => text.match(/\P{M}/gu)?.length ?? 0;

/** Whether whoever typed this line put spaces between its words. */
export function hasWordSpaces(line: string): boolean {
  const runs = SPACE_WITHIN.test(line) ? (line.match(RUN) ?? []) : [];
  return runs.length > 0 && lengthOf(runs.join('')) <= LONGEST_MEAN_WORD * runs.length;
}

export function mayBeOneWord(run: string): boolean {
  return lengthOf(run) <= LONGEST_TYPED_WORD;
}

/** Cuts a run into as few listed words as can be. Where none is listed it keeps the `usual` words of the language. */
export function cutIntoWords(
  run: string,
  isListed?: (word: string) => boolean,
  usual: string[] = segmentsOf(run, 'words'),
): string[] {
  if (!isListed) return usual;
  const letters = segmentsOf(run, 'letters');
  const offsets = [0];
  for (const letter of letters) offsets.push(offsets[offsets.length - 1] + letter.length);
  const usualStarts = new Map<number, number>();
  usual.reduce((start, word) => {
    usualStarts.set(start + word.length, start);
    return start + word.length;
  }, 0);
  const best = [{ cost: 0, from: 0, isStray: false }];
  for (let end = 1; end <= letters.length; end++) {
    best[end] = { cost: best[end - 1].cost + COSTS.stray, from: end - 1, isStray: true };
    for (let from = Math.max(0, end - LONGEST_LISTED_WORD); from < end; from++) {
      const isUsual = usualStarts.get(offsets[end]) === offsets[from];
      const own = isListed(run.slice(offsets[from], offsets[end]))
        ? 1
        : isUsual
          ? COSTS.unlisted * (end - from)
          : undefined;
      if (own !== undefined && best[from].cost + own < best[end].cost)
        best[end] = { cost: best[from].cost + own, from, isStray: false };
    }
  }
  const words: string[] = [];
  for (let end = letters.length; end > 0; ) {
    let { from } = best[end];
    while (best[end].isStray && from > 0 && best[from].isStray) from--;
    words.push(run.slice(offsets[from], offsets[end]));
    end = from;
  }
  return words.reverse();
}
