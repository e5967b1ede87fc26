import type { Annotation } from '../annotation/annotation.ts';
import { speakerOf } from '../annotation/speakers.ts';
import { VIDEO_EXTENSIONS } from '../audio/extensions.ts';
import { quoted } from './draft.ts';
import { dependenciesOf } from './eaf-hierarchy.ts';
import { escapeXml } from './entities.ts';
import type { Fitting, WriteHints } from './losses.ts';

function legalXml(text: string, fitting: Fitting): string {
  const legal = text.replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '');
  if (legal !== text) fitting.lose('control characters', `${quoted(text)} becomes ${quoted(legal)}`);
  return escapeXml(legal);
}

export const LINGUISTIC_TYPES = { independent: 'default-lt', included: 'included-lt', symbolic: 'associated-lt' };

const TYPE_LINES = [
  `  <LINGUISTIC_TYPE GRAPHIC_REFERENCES="false" LINGUISTIC_TYPE_ID="${LINGUISTIC_TYPES.independent}" TIME_ALIGNABLE="true"/>`,
  `  <LINGUISTIC_TYPE CONSTRAINTS="Included_In" GRAPHIC_REFERENCES="false" LINGUISTIC_TYPE_ID="${LINGUISTIC_TYPES.included}" TIME_ALIGNABLE="true"/>`,
  `  <LINGUISTIC_TYPE CONSTRAINTS="Symbolic_Association" GRAPHIC_REFERENCES="false" LINGUISTIC_TYPE_ID="${LINGUISTIC_TYPES.symbolic}" TIME_ALIGNABLE="false"/>`,
  '  <CONSTRAINT DESCRIPTION="Within the time of the parent, with gaps allowed" STEREOTYPE="Included_In"/>',
  '  <CONSTRAINT DESCRIPTION="One for each annotation of the parent" STEREOTYPE="Symbolic_Association"/>',
];

const MIME_TYPES: Record<string, string> = { wav: 'audio/x-wav', mp4: 'video/mp4', mov: 'video/quicktime' };

function mediaLine({ url, relativeUrl }: NonNullable<WriteHints['media']>): string {
  const extension = url.slice(url.lastIndexOf('.') + 1).toLowerCase();
  const type = MIME_TYPES[extension] ?? (VIDEO_EXTENSIONS.includes(extension) ? 'video/*' : 'audio/*');
  return `    <MEDIA_DESCRIPTOR MEDIA_URL="${escapeXml(url)}" MIME_TYPE="${type}" RELATIVE_MEDIA_URL="${escapeXml(relativeUrl)}"/>`;
}

/** EAF 3.0 in whole milliseconds, with its recording, its participants, and words and phones as dependent tiers. */
export function writeEaf(annotation: Annotation, fitting: Fitting, { media }: WriteHints): string {
  const tiers = fitting.intervalTiers(annotation);
  const names = fitting.distinctNames(tiers, 'tier').map((name) => legalXml(name, fitting));
  const items = tiers.map((tier) => fitting.withoutPauses(fitting.inUnits(tier.items, 1000, '1 ms')));
  const dependencies = dependenciesOf(tiers, items, fitting);
  const firstIds = items.map((_, tier) => items.slice(0, tier).reduce((sum, { length }) => sum + length, 1));
  // Annotations share no slots, and slots are listed in time order.
  const times: number[] = [];
  const tierLines = items.flatMap((intervals, tier) => {
    const dependency = dependencies[tier];
    const type = LINGUISTIC_TYPES[dependency ? (dependency.isSymbolic ? 'symbolic' : 'included') : 'independent'];
    const speaker = speakerOf(tiers, tiers[tier]);
    const parent = dependency ? ` PARENT_REF="${names[dependency.parent]}"` : '';
    const participant = speaker && ` PARTICIPANT="${legalXml(speaker, fitting)}"`;
    const annotations = intervals.flatMap(({ start, end, text }, i) => {
      const [element, place] = dependency?.isSymbolic
        ? ['REF_ANNOTATION', `ANNOTATION_REF="a${firstIds[dependency.parent] + dependency.holders[i]}"`]
        : ['ALIGNABLE_ANNOTATION', `TIME_SLOT_REF1="ts${times.push(start)}" TIME_SLOT_REF2="ts${times.push(end)}"`];
      return [
        '    <ANNOTATION>',
        `      <${element} ANNOTATION_ID="a${firstIds[tier] + i}" ${place}>`,
        `        <ANNOTATION_VALUE>${legalXml(text, fitting)}</ANNOTATION_VALUE>`,
        `      </${element}>`,
        '    </ANNOTATION>',
      ];
    });
    return [
      `  <TIER LINGUISTIC_TYPE_REF="${type}"${parent}${participant} TIER_ID="${names[tier]}">`,
      ...annotations,
      '  </TIER>',
    ];
  });
  const slots = [...times.keys()].sort((a, b) => times[a] - times[b]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<ANNOTATION_DOCUMENT AUTHOR="" DATE="${new Date().toISOString()}" FORMAT="3.0" VERSION="3.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://www.mpi.nl/tools/elan/EAFv3.0.xsd">`,
    '  <HEADER MEDIA_FILE="" TIME_UNITS="milliseconds">',
    ...(media ? [mediaLine(media)] : []),
    `    <PROPERTY NAME="lastUsedAnnotationId">${items.flat().length}</PROPERTY>`,
    '  </HEADER>',
    '  <TIME_ORDER>',
    ...slots.map((slot) => `    <TIME_SLOT TIME_SLOT_ID="ts${slot + 1}" TIME_VALUE="${times[slot]}"/>`),
    '  </TIME_ORDER>',
    ...tierLines,
    ...TYPE_LINES,
    '</ANNOTATION_DOCUMENT>\n',
  ].join('\n');
}
