import type { Annotation } from '../annotation/annotation.ts';
import { languageOfText } from '../annotation/text-language.ts';
import { quoted, Reading } from './draft.ts';
import { type EafDocument, parseEaf, SLOT_REFERENCES } from './eaf.ts';
import { Declarations } from './eaf-declarations.ts';
import { hasNewTimes, isSymbolic, type PlannedAnnotation, type PlannedTier } from './eaf-hierarchy.ts';
import { withoutLanguageMark } from './eaf-languages.ts';
import { linkMedia } from './eaf-media.ts';
import { planTiers } from './eaf-plan.ts';
import { idsAfter, writeSlots } from './eaf-slots.ts';
import { escapeXml } from './entities.ts';
import type { Fitting, WriteHints } from './losses.ts';
import type { XmlElement } from './xml.ts';
import { tag, XmlEdits } from './xml-edits.ts';

const blankDocument = (): string => `<?xml version="1.0" encoding="UTF-8"?>
<ANNOTATION_DOCUMENT AUTHOR="" DATE="${new Date().toISOString()}" FORMAT="3.0" VERSION="3.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://www.mpi.nl/tools/elan/EAFv3.0.xsd">
  <HEADER MEDIA_FILE="" TIME_UNITS="milliseconds">
    <PROPERTY NAME="lastUsedAnnotationId">0</PROPERTY>
  </HEADER>
  <TIME_ORDER/>
</ANNOTATION_DOCUMENT>
`;

function legalXml(text: string, fitting: Fitting): string {
  const legal = text.replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '');
  if (legal !== text) fitting.lose('control characters', `${quoted(text)} becomes ${quoted(legal)}`);
  return legal;
}

/** The id of each annotation. New ones count on from the last that ELAN gave out. */
function writeIds(
  { root, tiers: old }: EafDocument,
  tiers: readonly PlannedTier[],
  edits: XmlEdits,
): Map<PlannedAnnotation, string> {
  const counter = root.all('HEADER', 'PROPERTY').find((each) => each.attribute('NAME') === 'lastUsedAnnotationId');
  const newId = idsAfter('a', [`a${counter?.text.trim()}`, ...old.flatMap(({ items }) => items.map(({ id }) => id))]);
  const ids = new Map(tiers.flatMap(({ annotations }) => annotations.map((each) => [each, each.old?.id ?? newId()])));
  const [, last] = [...ids].findLast(([annotation]) => !annotation.old) ?? [];
  if (counter && last) edits.setText(counter, last.slice(1));
  return ids;
}

/** A link between annotations goes with any of them, and so does a link to such a link. */
function removeLinks(root: XmlElement, gone: Set<string>, edits: XmlEdits): void {
  for (const link of ['CROSS_REF_LINK', 'GROUP_REF_LINK'].flatMap((name) => root.all('REF_LINK_SET', name))) {
    const members = link.attribute('REFS')?.trim().split(/\s+/) ?? [];
    const left = members.filter((id) => !gone.has(id));
    const isBroken = ['REF1', 'REF2'].some((name) => gone.has(link.attribute(name) ?? ''));
    if (isBroken || (members.length > 0 && left.length === 0)) {
      edits.remove(link);
      gone.add(link.attribute('REF_LINK_ID') ?? '');
    } else if (left.length < members.length) edits.set(link, 'REFS', left.join(' '));
  }
}

interface Writing {
  edits: XmlEdits;
  declarations: Declarations;
  fitting: Fitting;
  ids: Map<PlannedAnnotation, string>;
  slots: Map<PlannedAnnotation, string[]>;
}

/** The attributes that say where an annotation is. */
function placeOf(tier: PlannedTier, index: number, { ids, slots }: Writing): Record<string, string | undefined> {
  const [annotation, before] = [tier.annotations[index], tier.annotations[index - 1]];
  const { parent } = annotation;
  if (!isSymbolic(tier))
    return Object.fromEntries(SLOT_REFERENCES.map((name, side) => [name, slots.get(annotation)?.[side]]));
  return {
    ANNOTATION_REF: parent && ids.get(parent),
    PREVIOUS_ANNOTATION: before?.parent === parent ? ids.get(before) : undefined,
  };
}

/** What is written for a label, and the id of the language that its mark names. A mark that the document has as text stays text. */
function labelOf(
  { text, old }: PlannedAnnotation,
  tier: PlannedTier,
  { declarations, fitting }: Writing,
): { text?: string; language?: string } {
  const isText =
    !declarations.hasLanguages || languageOfText(old?.element.all('ANNOTATION_VALUE')[0]?.text ?? '') !== undefined;
  const asRead = { name: tier.name, parent: tier.parent?.name, language: tier.own?.language ?? tier.old?.language };
  const { value, language } = isText ? { value: text, language: undefined } : withoutLanguageMark(text, asRead);
  return { text: legalXml(value, fitting), language: declarations.language(language) };
}

/** Changes the annotations that the document has. It gives the lines of those that go at the tier's end. */
function writeAnnotations(tier: PlannedTier, writing: Writing): string[] {
  const { edits, declarations, ids } = writing;
  const type = tier.old?.element.attribute('LINGUISTIC_TYPE_REF');
  const isRearranged =
    !isSymbolic(tier) || hasNewTimes(tier) || (tier.parent !== undefined && hasNewTimes(tier.parent));
  let waiting: string[] = [];
  for (const [index, annotation] of tier.annotations.entries()) {
    const { old } = annotation;
    const place = placeOf(tier, index, writing);
    const { text, language } = annotation.text === old?.text ? {} : labelOf(annotation, tier, writing);
    const entry = text === undefined || type === undefined ? undefined : declarations.entryFor(type, text);
    if (!old) {
      const name = isSymbolic(tier) ? 'REF_ANNOTATION' : 'ALIGNABLE_ANNOTATION';
      const opening = tag(
        name,
        { ANNOTATION_ID: ids.get(annotation), ...place, CVE_REF: entry, LANG_REF: language },
        '>',
      );
      waiting.push(
        '<ANNOTATION>',
        `\t${opening}`,
        `\t\t<ANNOTATION_VALUE>${escapeXml(text ?? '')}</ANNOTATION_VALUE>`,
        `\t</${name}>`,
        '</ANNOTATION>',
      );
      continue;
    }
    edits.insert(old.wrapper, old.wrapper, waiting);
    waiting = [];
    if (isRearranged) for (const [name, value] of Object.entries(place)) edits.set(old.element, name, value);
    if (text === undefined) continue;
    const [value] = old.element.all('ANNOTATION_VALUE');
    if (value) edits.setText(value, text);
    else edits.insert(old.element, undefined, [`<ANNOTATION_VALUE>${escapeXml(text)}</ANNOTATION_VALUE>`]);
    edits.set(old.element, 'CVE_REF', entry);
    if (language !== undefined || old.text !== value?.text) edits.set(old.element, 'LANG_REF', language);
  }
  return waiting;
}

function writeTier(tier: PlannedTier, writing: Writing): void {
  const { edits, declarations, fitting } = writing;
  const { old, constraint } = tier;
  const language = tier.own?.language?.toLowerCase();
  const [name, parent, speaker] = [tier.name, tier.parent?.name, tier.speaker].map(
    (text) => text && legalXml(text, fitting),
  );
  const lines = writeAnnotations(tier, writing);
  if (!old) {
    const attributes = {
      LINGUISTIC_TYPE_REF: declarations.typeWith(constraint),
      LANG_REF: declarations.language(language),
      PARENT_REF: parent,
      PARTICIPANT: speaker,
      TIER_ID: name,
    };
    declarations.add('TIER', tier.name, [tag('TIER', attributes, '>'), ...lines.map((line) => `\t${line}`), '</TIER>']);
    return;
  }
  const { element } = old;
  edits.insert(element, undefined, lines);
  edits.set(element, 'TIER_ID', name);
  if (tier.parent || constraint !== old.constraint) edits.set(element, 'PARENT_REF', parent);
  if (language && language !== old.language) edits.set(element, 'LANG_REF', declarations.language(language));
  if (speaker !== old.speaker) edits.set(element, 'PARTICIPANT', speaker);
  if (constraint !== old.constraint)
    edits.set(
      element,
      'LINGUISTIC_TYPE_REF',
      declarations.typeWith(constraint, element.attribute('LINGUISTIC_TYPE_REF')),
    );
}

/** Writes the tiers into the document that they came from, or else into an empty one of EAF 3.0. All else in it stays as it is. */
export function writeEaf(annotation: Annotation, fitting: Fitting, hints: WriteHints): string {
  const { text = blankDocument(), name = '', hints: readHints } = hints.source ?? {};
  const document = parseEaf(text, new Reading(name, readHints));
  const { root } = document;
  const [[header], [order]] = [root.all('HEADER'), root.all('TIME_ORDER')];
  if (!order) return writeEaf(annotation, fitting, { ...hints, source: undefined });
  fitting.isInSource = hints.source !== undefined;
  const tiers = planTiers(document, fitting.intervalTiers(annotation), fitting);
  const [edits, declarations] = [new XmlEdits(text), new Declarations(root)];
  const writing = {
    edits,
    declarations,
    fitting,
    ids: writeIds(document, tiers, edits),
    slots: writeSlots(document, order, tiers, edits),
  };
  for (const tier of tiers) writeTier(tier, writing);

  const kept = new Set(tiers.flatMap(({ annotations }) => annotations.map(({ old }) => old)));
  const gone = document.tiers.flatMap(({ items }) => items.filter((item) => !kept.has(item)));
  for (const { wrapper } of gone) edits.remove(wrapper);
  for (const old of document.tiers) if (!tiers.some((tier) => tier.old === old)) edits.remove(old.element);
  removeLinks(root, new Set(gone.map(({ id }) => id)), edits);
  if (header) linkMedia(header, edits, hints);
  // ELAN opens no document without a tier type.
  if (tiers.length === 0 && !hints.source) declarations.typeWith(undefined);
  declarations.write(edits);
  return String(edits).replace(/^(\s*<\?xml[^>]*encoding\s*=\s*["'])(?!utf-8)[\w-]+/i, '$1UTF-8');
}
