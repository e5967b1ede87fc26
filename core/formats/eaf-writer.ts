import type { Annotation } from '../annotation/annotation.ts';
import { quoted } from './draft.ts';
import type { Fitting } from './losses.ts';
import { escapeXml } from './xml.ts';

function legalXml(text: string, fitting: Fitting): string {
  const legal = text.replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '');
  if (legal !== text) fitting.lose('control characters', `${quoted(text)} becomes ${quoted(legal)}`);
  return escapeXml(legal);
}

/** EAF 3.0, with every tier independent and aligned in whole milliseconds. */
export function writeEaf(annotation: Annotation, fitting: Fitting): string {
  const tiers = fitting.intervalTiers(annotation);
  const names = fitting.distinctNames(tiers, 'tier');
  const items = tiers.map((tier) => fitting.withoutPauses(fitting.inUnits(tier.items, 1000, '1 ms')));
  // Independent annotations share no slots, and slots are listed in time order.
  const times = items.flat().flatMap(({ start, end }) => [start, end]);
  const slots = [...times.keys()].sort((a, b) => times[a] - times[b]);
  let count = 0;
  const tierLines = items.flatMap((intervals, tier) => [
    `  <TIER LINGUISTIC_TYPE_REF="default-lt" TIER_ID="${legalXml(names[tier], fitting)}">`,
    ...intervals.flatMap(({ text }) => [
      '    <ANNOTATION>',
      `      <ALIGNABLE_ANNOTATION ANNOTATION_ID="a${++count}" TIME_SLOT_REF1="ts${2 * count - 1}" TIME_SLOT_REF2="ts${2 * count}">`,
      `        <ANNOTATION_VALUE>${legalXml(text, fitting)}</ANNOTATION_VALUE>`,
      '      </ALIGNABLE_ANNOTATION>',
      '    </ANNOTATION>',
    ]),
    '  </TIER>',
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<ANNOTATION_DOCUMENT AUTHOR="" DATE="${new Date().toISOString()}" FORMAT="3.0" VERSION="3.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://www.mpi.nl/tools/elan/EAFv3.0.xsd">`,
    '  <HEADER MEDIA_FILE="" TIME_UNITS="milliseconds">',
    `    <PROPERTY NAME="lastUsedAnnotationId">${count}</PROPERTY>`,
    '  </HEADER>',
    '  <TIME_ORDER>',
    ...slots.map((slot) => `    <TIME_SLOT TIME_SLOT_ID="ts${slot + 1}" TIME_VALUE="${times[slot]}"/>`),
    '  </TIME_ORDER>',
    ...tierLines,
    '  <LINGUISTIC_TYPE GRAPHIC_REFERENCES="false" LINGUISTIC_TYPE_ID="default-lt" TIME_ALIGNABLE="true"/>',
    '</ANNOTATION_DOCUMENT>\n',
  ].join('\n');
}
