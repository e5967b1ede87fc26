import { quoted, type Reading } from './draft.ts';
import { lineAt } from './text.ts';

type Lexeme = { index: number } & ({ kind: 'number' | 'string'; raw: string } | { kind: 'end' });

/** A comment, an index in brackets, an opening quote, or a word; `=` parts words as a space does. */
const NEXT = /!.*|\[[^\]\n"]{0,20}\]|"|[^\s="]+/g;
const NUMBER_START = /^[-+\u2212]?[.,]?\d/;
const DECIMAL = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/i;

/** The numbers and strings of a Praat text file. As in Praat, every other word is decoration. */
export class Tokens {
  /** The tier and item being read, for messages. */
  context: () => string = () => '';
  /** How many intervals and points have been read. */
  items = 0;
  /** Finding a line takes a pass over the text, so only the first odd number is placed. */
  #oddNumbers = 0;
  readonly #text: string;
  readonly #reading: Reading;
  #position = 0;
  #ahead: Lexeme | undefined;

  constructor(text: string, reading: Reading) {
    this.#text = text;
    this.#reading = reading;
  }

  place(index: number = this.peek().index): string {
    return [`line ${lineAt(this.#text, index)}`, this.context()].filter(Boolean).join(', ');
  }

  peek(): Lexeme {
    this.#ahead ??= this.#scan();
    return this.#ahead;
  }

  string(what: string): string {
    return this.#take('string', what).raw;
  }

  number(what: string): number {
    const { raw, index } = this.#take('number', what);
    const plain = Number(raw);
    if (!Number.isNaN(plain) && /^-?\d/.test(raw)) return plain + 0;
    // Praat allows percentages and fractions, and ignores what follows a number.
    const [above, below = 1] = raw
      .replace('\u2212', '-')
      .replace(/^([-+]?\d*),(\d)/, '$1.$2')
      .split('/')
      .map((part) => Number(DECIMAL.exec(part)?.[0]) / (part.endsWith('%') ? 100 : 1));
    const value = above / below + 0;
    if (!Number.isFinite(value))
      throw this.#reading.refusal(this.place(index), `${what}, ${quoted(raw)}, is not a number. Correct it.`);
    this.#oddNumbers++;
    const place = this.#oddNumbers === 1 ? this.place(index) : '';
    this.#reading.warn(place, `the number ${quoted(raw)} is malformed, and was read as ${value}.`, 'number');
    return value;
  }

  #take(kind: 'number' | 'string', what: string): { raw: string; index: number } {
    const token = this.peek();
    if (token.kind === 'end')
      throw this.#reading.refusal(this.place(), `the file ends before ${what}. It is cut short: copy it again.`);
    if (token.kind !== kind) {
      const [found, advice] = kind === 'number' ? ['text', 'Add the number.'] : ['number', 'Add it, in quotes.'];
      throw this.#reading.refusal(
        this.place(),
        `the ${found} ${quoted(token.raw)} stands in place of ${what}. ${advice}`,
      );
    }
    this.#ahead = undefined;
    return token;
  }

  #scan(): Lexeme {
    const text = this.#text;
    NEXT.lastIndex = this.#position;
    for (let match = NEXT.exec(text); match; match = NEXT.exec(text)) {
      if (match[0] === '"') return this.#scanString(match.index);
      if (!NUMBER_START.test(match[0])) continue;
      const comment = match[0].indexOf('!');
      const raw = comment < 0 ? match[0] : match[0].slice(0, comment);
      this.#position = match.index + raw.length;
      return { kind: 'number', raw, index: match.index };
    }
    return { kind: 'end', index: text.trimEnd().length };
  }

  #scanString(index: number): Lexeme {
    const text = this.#text;
    let close = text.indexOf('"', index + 1);
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    if (close < 0)
      throw this.#reading.refusal(
        this.place(index),
        'the file ends inside a label. It is cut short, or a closing quote is missing.',
      );
    this.#position = close + 1;
    // A word that runs into a quote, on either side, is the rest of a label that ended too early.
    const after = text.slice(close + 1, close + 200).split('\n')[0];
    if (/^[^\s!]|^[^"!=]*[^\s"!=]"/.test(after) || /^[^"!]*"\s*$/.test(after))
      throw this.#reading.refusal(this.place(index), 'a quote inside the label is not doubled. Write it as "".');
    return { kind: 'string', raw: text.slice(index + 1, close).replaceAll('""', '"'), index };
  }
}
