import { escapeXml } from './entities.ts';
import type { XmlElement } from './xml.ts';

const OPENING_TAG = /<(?:[^>"']+|"[^"]*"|'[^']*')*>/y;
const ATTRIBUTE = /(\s+)([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g;
const CLOSING_TAG = /<!--[\s\S]*?-->|<!\[CDATA\[[\s\S]*?\]\]>|(<\/[^>]*>)/g;

type Attributes = Record<string, string | undefined>;

interface Edit {
  element: XmlElement;
  attributes: Attributes;
  before: string[];
  appended: string[];
  text?: string;
  isRemoved?: true;
}

type Splice = [from: number, to: number, text: string];

/** An element's opening tag, without the attributes that are undefined. */
export function tag(name: string, attributes: Attributes, end: '>' | '/>' = '/>'): string {
  const given = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escapeXml(value)}"`,
  );
  return `<${name}${given.join('')}${end}`;
}

/** Changes to an XML document that leave every other character of it as it is. New lines are indented with tabs. */
export class XmlEdits {
  readonly #text: string;
  readonly #step: string;
  readonly #edits = new Map<number, Edit>();

  constructor(text: string) {
    this.#text = text;
    this.#step = /\n([ \t]+)</.exec(text)?.[1] ?? '';
  }

  #of(element: XmlElement): Edit {
    const edit = this.#edits.get(element.offset) ?? { element, attributes: {}, before: [], appended: [] };
    this.#edits.set(element.offset, edit);
    return edit;
  }

  /** An undefined value removes the attribute. */
  set(element: XmlElement, attribute: string, value: string | undefined): void {
    if (element.attribute(attribute) !== value) this.#of(element).attributes[attribute] = value;
  }

  setText(element: XmlElement, text: string): void {
    if (element.text !== text) this.#of(element).text = text;
  }

  remove(element: XmlElement): void {
    this.#of(element).isRemoved = true;
  }

  /** Adds lines to `parent`: before its child `next`, or else at its end. */
  insert(parent: XmlElement, next: XmlElement | undefined, lines: readonly string[]): void {
    for (const line of lines) (next ? this.#of(next).before : this.#of(parent).appended).push(line);
  }

  #openingTag({ offset }: XmlElement): string {
    OPENING_TAG.lastIndex = offset;
    return OPENING_TAG.exec(this.#text)?.[0] ?? '';
  }

  /** Where the closing tag lies. For an empty element, that is a stretch of no length after it. */
  #closingTag(element: XmlElement): [from: number, to: number] {
    const opening = this.#openingTag(element);
    const inside = element.offset + opening.length;
    if (opening.endsWith('/>')) return [inside, inside];
    const last = element.content().findLast(({ name }) => name !== undefined && !name.startsWith('?'));
    CLOSING_TAG.lastIndex = last ? this.#closingTag(last.element)[1] : inside;
    for (let found = CLOSING_TAG.exec(this.#text); found; found = CLOSING_TAG.exec(this.#text))
      if (found[1]) return [found.index, CLOSING_TAG.lastIndex];
    return [this.#text.length, this.#text.length];
  }

  #startOfSpaceBefore(offset: number): number {
    let start = offset;
    while (start > 0 && ' \t\n'.includes(this.#text[start - 1])) start--;
    return start;
  }

  #splicesOf({ element, attributes, before, appended, text, isRemoved }: Edit): Splice[] {
    const lead = this.#startOfSpaceBefore(element.offset);
    const indent = /\n([ \t]*)$/.exec(this.#text.slice(lead, element.offset))?.[1] ?? '';
    const indented = (lines: string[], by: string): string =>
      lines.map((line) => `\n${by}${line.replace(/^\t+/, (tabs) => this.#step.repeat(tabs.length))}`).join('');
    const added: Splice = [lead, lead, indented(before, indent)];
    const [closing, end] = this.#closingTag(element);
    if (isRemoved) return [added, [lead, end, '']];

    const old = this.#openingTag(element);
    const inside = element.offset + old.length;
    const changed = (name: string): string => tag('', { [name]: attributes[name] }, '>').slice(1, -1);
    const fresh = Object.keys(attributes).filter((name) => element.attribute(name) === undefined);
    const opening = old
      .replace(ATTRIBUTE, (whole, space: string, name: string) =>
        Object.hasOwn(attributes, name) ? changed(name).replace(' ', space) : whole,
      )
      .replace(/\s*\/?>$/, (close) => fresh.map(changed).join('') + close);
    const content = text === undefined ? indented(appended, indent + this.#step) : escapeXml(text);
    if (closing === end && content !== '') {
      const closed = `${content}${text === undefined ? `\n${indent}` : ''}</${/[^<\s/]+/.exec(old)?.[0]}>`;
      return [added, [element.offset, end, opening.replace(/\s*\/>$/, '>') + closed]];
    }
    const tail = this.#startOfSpaceBefore(closing);
    return [
      added,
      [element.offset, inside, opening],
      text === undefined ? [tail, tail, content] : [inside, closing, content],
    ];
  }

  toString(): string {
    const splices = [...this.#edits.values()].flatMap((edit) => this.#splicesOf(edit));
    const pieces: string[] = [];
    let done = 0;
    for (const [from, to, text] of splices.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
      // What lies within a removed element goes with it.
      if (from < done) continue;
      pieces.push(this.#text.slice(done, from), text);
      done = to;
    }
    return pieces.join('') + this.#text.slice(done);
  }
}
