import { codeOf } from './eaf-languages.ts';
import type { XmlElement } from './xml.ts';
import { tag, type XmlEdits } from './xml-edits.ts';

/** The order of a document's parts in ELAN's schema. */
const PARTS =
  'HEADER TIME_ORDER TIER LINGUISTIC_TYPE LOCALE LANGUAGE CONSTRAINT CONTROLLED_VOCABULARY LEXICON_REF REF_LINK_SET EXTERNAL_REF'.split(
    ' ',
  );

/** The names of the tier types that Juncture makes, by their constraints. */
export const OWN_TYPES: Record<string, string> = {
  '': 'default-lt',
  Included_In: 'included-lt',
  Symbolic_Association: 'associated-lt',
};

const DESCRIPTIONS: Record<string, string> = {
  Included_In: 'Within the time of the parent, with gaps allowed',
  Symbolic_Association: 'One for each annotation of the parent',
};

/** Adds tiers to an ELAN document, and what they refer to, each where the schema wants it. */
export class Declarations {
  readonly #root: XmlElement;
  readonly #added = new Map<string, Map<string, string[]>>();

  constructor(root: XmlElement) {
    this.#root = root;
  }

  add(part: string, id: string, lines: string[]): void {
    this.#added.set(part, (this.#added.get(part) ?? new Map()).set(id, lines));
  }

  #find(part: string, key: string, id: string | undefined): XmlElement | undefined {
    return this.#root.all(part).find((element) => element.attribute(key) === id);
  }

  #declare(part: string, attributes: Record<string, string | undefined>, key: string): void {
    if (!this.#find(part, key, attributes[key])) this.add(part, attributes[key] ?? '', [tag(part, attributes)]);
  }

  /** The name of a tier type with this constraint. One that replaces a tier's `former` type keeps its vocabulary. */
  typeWith(constraint: string | undefined, former?: string): string {
    const old = this.#find('LINGUISTIC_TYPE', 'LINGUISTIC_TYPE_ID', former);
    const links = Object.fromEntries(
      ['CONTROLLED_VOCABULARY_REF', 'EXT_REF', 'LEXICON_REF'].map((name) => [name, old?.attribute(name)]),
    );
    const wanted = { CONSTRAINTS: constraint, ...links, TIME_ALIGNABLE: String(constraint !== 'Symbolic_Association') };
    const stem = [Object.values(links).some(Boolean) && former, OWN_TYPES[constraint ?? '']].filter(Boolean).join(' ');
    const isTaken = (id: string): boolean => {
      const other = this.#find('LINGUISTIC_TYPE', 'LINGUISTIC_TYPE_ID', id);
      return other !== undefined && Object.entries(wanted).some(([name, value]) => other.attribute(name) !== value);
    };
    let id = stem;
    for (let n = 2; isTaken(id); n++) id = `${stem} ${n}`;
    this.#declare(
      'LINGUISTIC_TYPE',
      { GRAPHIC_REFERENCES: 'false', LINGUISTIC_TYPE_ID: id, ...wanted },
      'LINGUISTIC_TYPE_ID',
    );
    if (constraint)
      this.#declare('CONSTRAINT', { DESCRIPTION: DESCRIPTIONS[constraint], STEREOTYPE: constraint }, 'STEREOTYPE');
    return id;
  }

  /** Languages came with version 2.8 of the format. */
  get hasLanguages(): boolean {
    return !(Number(this.#root.attribute('VERSION')) < 2.8);
  }

  /** The id of the language with this code. */
  language(code: string | undefined): string | undefined {
    if (code === undefined || !this.hasLanguages) return undefined;
    const declared = this.#root.all('LANGUAGE').find((each) => codeOf(each.attribute('LANG_ID') ?? '', each) === code);
    if (!declared) this.#declare('LANGUAGE', { LANG_ID: code }, 'LANG_ID');
    return declared?.attribute('LANG_ID') ?? code;
  }

  /** The entry that has this text, in the vocabulary of a tier type. */
  entryFor(type: string | undefined, text: string): string | undefined {
    const name = this.#find('LINGUISTIC_TYPE', 'LINGUISTIC_TYPE_ID', type)?.attribute('CONTROLLED_VOCABULARY_REF');
    const entries = name === undefined ? [] : this.#find('CONTROLLED_VOCABULARY', 'CV_ID', name)?.all('CV_ENTRY_ML');
    return entries?.find((entry) => entry.all('CVE_VALUE').some((value) => value.text === text))?.attribute('CVE_ID');
  }

  write(edits: XmlEdits): void {
    const present = this.#root.content();
    for (const [rank, part] of PARTS.entries()) {
      const next = present.find(({ name }) => PARTS.indexOf(name ?? '') > rank);
      edits.insert(this.#root, next?.element, [...(this.#added.get(part)?.values() ?? [])].flat());
    }
  }
}
