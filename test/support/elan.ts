import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** Where `.ci/run` puts it. */
const SCHEMA = resolve(import.meta.dirname, '../../node_modules/.cache/eaf-schema/EAFv3.0.xsd');

export const hasSchema = existsSync(SCHEMA) && spawnSync('xmllint', ['--version']).status === 0;

/** What xmllint finds wrong with a document by ELAN's schema, and the references to annotations that lead nowhere. */
export function schemaFaults(text: string): string[] {
  const { status, stderr } = spawnSync('xmllint', ['--noout', '--schema', SCHEMA, '-'], {
    input: text,
    encoding: 'utf8',
  });
  const dangling = [...text.matchAll(/ANNOTATION_REF="([^"]*)"/g)].filter(
    ([, id]) => !text.includes(`ANNOTATION_ID="${id}"`),
  );
  return [...(status === 0 ? [] : [stderr]), ...dangling.map(([reference]) => reference)];
}

interface TierOutline {
  name: string;
  type?: 'free' | 'Time_Subdivision' | 'Included_In' | 'Symbolic_Association' | 'Symbolic_Subdivision';
  attributes?: string;
  /** An id, a label, and two slots or a parent's id; then any further attributes. */
  items: [id: string, text: string, place: [string, string] | string, attributes?: string][];
}

const TYPES = ['Time_Subdivision', 'Included_In', 'Symbolic_Association', 'Symbolic_Subdivision'];

/** A document as ELAN lays it out. A slot whose time is null has none. */
export function elanDocument(
  slots: Record<string, number | null>,
  tiers: TierOutline[],
  { header = '', languages = '', tail = '' } = {},
): string {
  const annotation = ([id, text, place, more = '']: TierOutline['items'][number]): string => {
    const [name, where] = Array.isArray(place)
      ? ['ALIGNABLE_ANNOTATION', `TIME_SLOT_REF1="${place[0]}" TIME_SLOT_REF2="${place[1]}"`]
      : ['REF_ANNOTATION', `ANNOTATION_REF="${place}"`];
    return `        <ANNOTATION>
            <${name} ANNOTATION_ID="${id}"
                ${where}${more && ` ${more}`}>
                ${text ? `<ANNOTATION_VALUE>${text}</ANNOTATION_VALUE>` : '<ANNOTATION_VALUE/>'}
            </${name}>
        </ANNOTATION>`;
  };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<ANNOTATION_DOCUMENT AUTHOR="Lab" DATE="2020-01-01T00:00:00Z" FORMAT="3.0" VERSION="3.0">',
    '    <LICENSE LICENSE_URL="https://example.org/terms">community only</LICENSE>',
    `    <HEADER MEDIA_FILE="" TIME_UNITS="milliseconds">${header}</HEADER>`,
    '    <TIME_ORDER>',
    ...Object.entries(slots).map(
      ([id, time]) => `        <TIME_SLOT TIME_SLOT_ID="${id}"${time === null ? '' : ` TIME_VALUE="${time}"`}/>`,
    ),
    '    </TIME_ORDER>',
    ...tiers.flatMap(({ name, type = 'free', attributes = '', items }) => [
      `    <TIER LINGUISTIC_TYPE_REF="${type} type" TIER_ID="${name}"${attributes && ` ${attributes}`}>`,
      ...items.map(annotation),
      '        <!-- </TIER> checked -->',
      '    </TIER>',
    ]),
    '    <LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="free type" TIME_ALIGNABLE="true"/>',
    ...TYPES.map(
      (type) =>
        `    <LINGUISTIC_TYPE CONSTRAINTS="${type}" LINGUISTIC_TYPE_ID="${type} type" TIME_ALIGNABLE="${!type.startsWith('Symbolic')}"/>`,
    ),
    ...(languages ? [`    ${languages}`] : []),
    ...TYPES.map((type) => `    <CONSTRAINT STEREOTYPE="${type}"/>`),
    `${tail}</ANNOTATION_DOCUMENT>\n`,
  ].join('\n');
}

export const mediaDescriptor = (name: string, origin?: number): string =>
  `<MEDIA_DESCRIPTOR MEDIA_URL="file:///field/${encodeURI(name)}" MIME_TYPE="unknown" RELATIVE_MEDIA_URL="./${name}"${origin ? ` TIME_ORIGIN="${origin}"` : ''}/>`;

/** The lines that only the first text has, and those that only the second has. */
export function lineChanges(before: string, after: string): [removed: string[], added: string[]] {
  const [old, now] = [before, after].map((text) => text.split(/\n|(?<=>)(?=<)/).map((line) => line.trim()));
  const only = (lines: string[], others: string[]): string[] => lines.filter((line) => !others.includes(line));
  return [only(old, now), only(now, old)];
}
