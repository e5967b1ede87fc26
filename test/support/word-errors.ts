// Word errors, with no regard to case, punctuation, hyphens, or whether a small number is in digits.

const ONES = 'zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen'
  .concat(' sixteen seventeen eighteen nineteen')
  .split(' ');
const TENS = ['twenty', 'thirty', 'forty', 'fifty', 'sixty', 'seventy', 'eighty', 'ninety'];
const SAME: Record<string, string> = { ok: 'okay', um: 'uh', ah: 'uh', er: 'uh', mr: 'mister', dr: 'doctor' };

/** A longer number is read digit by digit, as telephone numbers and references are. */
function numberWords(digits: string): string[] {
  if (digits.length > 2 || digits[0] === '0') return [...digits].map((digit) => ONES[Number(digit)]);
  const n = Number(digits);
  return n < 20 ? [ONES[n]] : [TENS[Math.floor(n / 10) - 2], ...(n % 10 > 0 ? [ONES[n % 10]] : [])];
}

export function plainWords(text: string): string[] {
  const words =
    text
      .toLowerCase()
      .replaceAll('ß', 'ss')
      .replace(/['’]/g, '')
      .match(/[\p{L}\p{M}]+|\d+/gu) ?? [];
  return words.flatMap((word) => (/\d/.test(word) ? numberWords(word) : [SAME[word] ?? word]));
}

/** For each written word, the errors that are laid to it: it is wrong or extra, or true words are missing just before it. */
export function errorsByWord(said: string[], written: string[]): number[] {
  const cost = Array.from({ length: said.length + 1 }, (_, i) =>
    Int32Array.from({ length: written.length + 1 }, (_, j) => i + j),
  );
  const differs = (i: number, j: number) => Number(said[i - 1] !== written[j - 1]);
  for (let i = 1; i <= said.length; i++)
    for (let j = 1; j <= written.length; j++)
      cost[i][j] = Math.min(cost[i - 1][j - 1] + differs(i, j), cost[i - 1][j] + 1, cost[i][j - 1] + 1);
  const errors = Array(Math.max(1, written.length)).fill(0);
  for (let [i, j] = [said.length, written.length]; i + j > 0; ) {
    if (i > 0 && j > 0 && cost[i][j] === cost[i - 1][j - 1] + differs(i, j)) {
      errors[j - 1] += differs(i, j);
      [i, j] = [i - 1, j - 1];
    } else if (j > 0 && cost[i][j] === cost[i][j - 1] + 1) errors[--j]++;
    else {
      errors[Math.min(j, errors.length - 1)]++;
      i--;
    }
  }
  return errors;
}

const sum = (values: number[]) => values.reduce((all, each) => all + each, 0);

/** The share of words that are wrong, over pairs of what was said and what was written. */
export function wordErrorRate(pairs: [string, string][]): number {
  const words = pairs.map((pair) => pair.map(plainWords));
  return (
    sum(words.map(([said, written]) => sum(errorsByWord(said, written)))) / sum(words.map(([said]) => said.length))
  );
}

/** The words with the errors that are laid to each. */
export function withErrors<Word extends { text: string }>(said: string, words: Word[]): (Word & { errors: number })[] {
  const parts = words.map(({ text }) => plainWords(text));
  const errors = errorsByWord(plainWords(said), parts.flat());
  return words.map((word, i) => ({ ...word, errors: sum(errors.splice(0, parts[i].length)) }));
}

/** The share of all errors that lies in the most doubtful fifth of the words. */
export function errorsInFifth(words: { chance: number; errors: number }[]): number {
  const errors = words.toSorted((a, b) => b.chance - a.chance).map((word) => word.errors);
  return sum(errors.slice(0, Math.round(errors.length / 5))) / sum(errors);
}
