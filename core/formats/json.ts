import type { AnnotationTier } from '../annotation/annotation.ts';
import { messageOf } from '../errors.ts';
import { type Draft, quoted, type Reading } from './draft.ts';
import { LIMITS } from './limits.ts';
import { lineAt } from './text.ts';

function checkNesting(text: string, reading: Reading): void {
  for (let i = 0, depth = 0, inString = false; i < text.length; i++) {
    const character = text[i];
    if (character === '"') inString = !inString;
    else if (inString) i += Number(character === '\\');
    else if (character === '}' || character === ']') depth--;
    else if ((character === '{' || character === '[') && ++depth > LIMITS.nesting)
      throw reading.refusal(
        `line ${lineAt(text, i)}`,
        `values are nested over ${LIMITS.nesting} deep. Check that it is the right file.`,
      );
  }
}

/** A value of a JSON file that knows its own path, so that a refusal can name it. */
export class Value {
  readonly raw: unknown;
  readonly #path: string;
  readonly #reading: Reading;

  constructor(raw: unknown, path: string, reading: Reading) {
    this.raw = raw;
    this.#path = path;
    this.#reading = reading;
  }

  get(key: string): Value {
    const raw = (this.raw as Record<string, unknown> | null | undefined)?.[key];
    return new Value(raw, this.#path ? `${this.#path}.${key}` : key, this.#reading);
  }

  refuse(wanted: string): never {
    const found = this.raw === undefined ? 'is missing' : `is ${JSON.stringify(this.raw).slice(0, 40)}`;
    throw this.#reading.refusal(this.#path, `it must be ${wanted}, and ${found}.`);
  }

  number(): number {
    return typeof this.raw === 'number' ? this.raw + 0 : this.refuse('a number');
  }

  text(): string {
    return typeof this.raw === 'string' ? this.raw : this.refuse('text in quotes');
  }

  list(): Value[] {
    if (!Array.isArray(this.raw)) return this.refuse('a list');
    return this.raw.map((raw, i) => new Value(raw, `${this.#path}[${i}]`, this.#reading));
  }
}

export function parseJson(text: string, reading: Reading): Value {
  checkNesting(text, reading);
  try {
    return new Value(JSON.parse(text), '', reading);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const cause = messageOf(error).replace(/ in JSON at .*|, (\.\.\.)?".*/s, '');
    throw reading.refusal(
      position ? `line ${lineAt(text, Number(position))}` : '',
      `the JSON is not valid (${cause}). Correct it.`,
    );
  }
}

function readTier(tier: Value): AnnotationTier {
  const [name, kind, items] = [tier.get('name').text(), tier.get('kind').raw, tier.get('items').list()];
  if (kind === 'point')
    return {
      name,
      kind,
      items: items.map((item) => ({ time: item.get('time').number(), text: item.get('text').text() })),
    };
  if (kind !== 'interval') return tier.get('kind').refuse('"interval" or "point"');
  return {
    name,
    kind,
    items: items.map((item) => ({
      start: item.get('start').number(),
      end: item.get('end').number(),
      text: item.get('text').text(),
    })),
  };
}

export function readJson(text: string, reading: Reading): Draft {
  const root = parseJson(text, reading);
  const tiers = root.get('tiers').list().map(readTier);
  const [start, end] = [root.get('start'), root.get('end')].map((time) =>
    time.raw === undefined ? undefined : time.number(),
  );
  return { start, end, tiers };
}

/** The levels of an EMU `_annot.json` that have times, each with its first label. */
export function readEmu(text: string, reading: Reading): Draft {
  const root = parseJson(text, reading);
  const rate = root.get('sampleRate').number();
  const label = (item: Value): string => item.get('labels').list()[0]?.get('value').text() ?? '';
  const tiers = root
    .get('levels')
    .list()
    .flatMap((level): AnnotationTier[] => {
      const [name, type, items] = [level.get('name').text(), level.get('type').raw, level.get('items').list()];
      if (type !== 'EVENT' && type !== 'SEGMENT') {
        reading.warn(`level ${quoted(name)}`, 'it has no times of its own, and was not read.', 'untimed');
        return [];
      }
      if (items.some((item) => item.get('labels').list().length > 1))
        reading.warn(`level ${quoted(name)}`, 'only the first label of each item was read.');
      if (type === 'EVENT')
        return [
          {
            name,
            kind: 'point',
            items: items.map((item) => ({ time: item.get('samplePoint').number() / rate, text: label(item) })),
          },
        ];
      const intervals = items.map((item) => {
        const first = item.get('sampleStart').number();
        return { start: first / rate, end: (first + item.get('sampleDur').number() + 1) / rate, text: label(item) };
      });
      return [{ name, kind: 'interval', items: intervals }];
    });
  return { tiers };
}
