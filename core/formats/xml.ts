import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { messageOf } from '../errors.ts';
import type { Reading } from './draft.ts';
import { decodeEntities } from './entities.ts';
import { LIMITS } from './limits.ts';
import { lineAt } from './text.ts';

/** An element as the parser gives it: its children under its name, and its attributes under `:@`. */
type Parsed = Record<string, Parsed[]> & { ':@'?: Record<string, string>; '#text'?: string };

const PLACE = XMLParser.getMetaDataSymbol() as unknown as symbol;

function elementOf(parsed: Parsed, name: string): XmlElement {
  const place = (parsed as unknown as Record<symbol, { startIndex: number } | undefined>)[PLACE];
  return new XmlElement(parsed[name], parsed[':@'], place?.startIndex);
}

export class XmlElement {
  /** Where its opening tag begins in the text. */
  readonly offset: number;
  readonly #content: Parsed[];
  readonly #attributes: Record<string, string>;

  constructor(content: Parsed[], attributes: Record<string, string> = {}, offset = 0) {
    this.offset = offset;
    this.#content = content;
    this.#attributes = attributes;
  }

  /** The elements reached by a path of names. */
  all(...[name, ...deeper]: string[]): XmlElement[] {
    const children = this.#content.filter((child) => name in child).map((child) => elementOf(child, name));
    return deeper.length === 0 ? children : children.flatMap((child) => child.all(...deeper));
  }

  /** Its elements and the pieces of text between them, which have no name, in order. */
  content(): { name?: string; element: XmlElement }[] {
    return this.#content.map((child) => {
      const name = Object.keys(child).find((key) => key !== ':@' && !key.startsWith('#'));
      return { name, element: name ? elementOf(child, name) : new XmlElement([child]) };
    });
  }

  attribute(name: string): string | undefined {
    return this.#attributes[name] && decodeEntities(this.#attributes[name]);
  }

  get text(): string {
    return this.#content
      .map((child) => child['#cdata']?.[0]?.['#text'] ?? decodeEntities(child['#text'] ?? ''))
      .join('');
  }
}

export function parseXml(text: string, reading: Reading): XmlElement {
  const declaration = text.search(/<!(DOCTYPE|ENTITY)/i);
  if (declaration >= 0)
    throw reading.refusal(
      `line ${lineAt(text, declaration)}`,
      'XML document types and entities are not read. Remove the DOCTYPE.',
    );
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    cdataPropName: '#cdata',
    trimValues: false,
    parseTagValue: false,
    processEntities: false,
    maxNestedTags: LIMITS.nesting,
  });
  let parsed: Parsed[] | undefined;
  let failure = '';
  try {
    parsed = parser.parse(text);
  } catch (error) {
    failure = messageOf(error);
  }
  if (/nested/i.test(failure))
    throw reading.refusal('', `elements are nested over ${LIMITS.nesting} deep. Check that it is the right file.`);
  // The parser is lenient, and would take a file that is cut short for a whole one.
  const verdict = XMLValidator.validate(text.trimStart());
  if (verdict === true && parsed) return new XmlElement(parsed);
  const { line, msg } = verdict === true ? { line: 0, msg: failure } : verdict.err;
  const isCut = /^Invalid '\[|^Unclosed/.test(msg);
  throw reading.refusal(
    isCut ? `line ${lineAt(text, text.length)}` : line ? `line ${line}` : '',
    isCut
      ? 'the file ends inside an element. It is cut short: copy it again.'
      : `the XML is not well formed (${msg.slice(0, 120)}). Correct it.`,
  );
}
