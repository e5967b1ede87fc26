// What is lost when one file takes the place of another.
import type { Annotation, AnnotationTier } from '../annotation/annotation.ts';
import { importTiers, plainTier } from '../annotation/exchange.ts';
import { holdsAlignment } from '../annotation/speakers.ts';
import { count, listed } from '../count.ts';
import { type Extras, quoted, type ReadHints } from './draft.ts';
import { PARTICIPANTS } from './eaf-extras.ts';
import type { AnnotationFormat, WritableFormat } from './format-list.ts';
import { type ReadAnnotation, readIfAnnotation } from './index.ts';
import { itemsOf, matchTiers } from './source-match.ts';
import { decodeText } from './text.ts';

const MOST_NAMED = 4;
/** Another alignment of the same speech has a few labels more or fewer. */
const LEAST_SHARE_OF_ALIGNED_LABELS = 0.9;

const KEYS: [string, RegExp] = ['the keys', /(?<=[{,]\s{0,200}")\w{1,40}(?="\s*:)/g];
const STYLING: [string, RegExp] = [
  'the notes, styling and placing',
  /^(NOTE|STYLE|REGION|Kind|Language)\b|<(?:[ibusc]|font|lang|ruby)\b|\b(?:align|line|position|size|vertical|X1):(?=\w)|\{\\\w+|<\d\d:/gm,
];
/** What the readers of these formats pass over. */
const UNREAD: Partial<Record<AnnotationFormat, [what: string, pattern: RegExp]>> = {
  json: KEYS,
  whisper: KEYS,
  emu: KEYS,
  srt: STYLING,
  vtt: STYLING,
  chat: ["CHAT's headers and dependent tiers", /^[@%]\w+/gm],
  transcriber: ["Transcriber's elements", /(?<=<)[A-Z]\w+/g],
  partitur: ["Partitur's lines", /^[A-Z]\w\w(?=:)/gm],
  htk: ['the scores', /(?<=^\d+\s+\d+\s+\S+ +)-\d+\.\d+/gm],
  mlf: ['the recordings', /(?<=^")[^"\n]+(?="$)/gm],
  audacity: ['the frequencies', /(?<=^\\\t)\S+/gm],
};

/** The file as an annotation with all its extras; undefined if it is none. */
function holdingsOf(bytes: Uint8Array, name: string, hints?: ReadHints): ReadAnnotation | undefined {
  const read = readIfAnnotation(bytes, name, hints);
  const unread = read && UNREAD[read.format];
  if (!unread) return read;
  const found = decodeText(bytes, name, hints?.encoding).text.match(unread[1]);
  return { ...read, extras: { [unread[0]]: [...new Set(found)] } };
}

function missing(extras: Extras, kept: Extras): [what: string, names: string][] {
  return Object.entries(extras).flatMap(([what, names]): [string, string][] => {
    const staying = new Set(kept[what]);
    const gone = names.filter((name) => !staying.has(name));
    return gone.length > 0 ? [[what, listed(gone.map(quoted), MOST_NAMED)]] : [];
  });
}

/** A sentence for each kind of extra that a file of another format will lack. */
export function extrasLost(extras: Extras, format: WritableFormat): string[] {
  const kept: Extras = format === 'srt' || format === 'vtt' ? { [PARTICIPANTS]: extras[PARTICIPANTS] } : {};
  return missing(extras, kept).map(
    ([what, names]) => `${what[0].toUpperCase()}${what.slice(1)} will be lost: ${names}.`,
  );
}

const labelsOf = (tiers: readonly AnnotationTier[]): string[] =>
  tiers.flatMap(itemsOf).flatMap(({ text }) => text.trim() || []);

function fewerLabels(tier: AnnotationTier, successors: readonly AnnotationTier[]): string[] {
  const [before, after] = [labelsOf([tier]), labelsOf(successors)];
  const isFewer = after.length < before.length * (holdsAlignment(tier) ? LEAST_SHARE_OF_ALIGNED_LABELS : 1);
  const staying = new Set(after);
  const gone = holdsAlignment(tier) ? 0 : before.filter((label) => !staying.has(label)).length;
  const lost = Math.max(gone, isFewer ? before.length - after.length : 0);
  return lost > 0 ? [`${count(lost, 'label')} of tier ${quoted(tier.name)}`] : [];
}

/** What the old file holds and the new text does not, each as a phrase. Labels that were changed or removed are kept apart. */
export function lostInReplacing(
  old: Uint8Array,
  text: string,
  name: string,
  hints?: ReadHints,
): { parts: string[]; labels: string[] } {
  const before = holdingsOf(old, name, hints);
  if (!before)
    return { parts: old.some((byte) => byte > 0x20) ? ['its text, which is no annotation'] : [], labels: [] };
  const after = holdingsOf(new TextEncoder().encode(text), name, hints);
  const tiers = before.annotation.tiers.map((tier) => ({ name: tier.name, items: itemsOf(tier), tier }));
  const matches = matchTiers(tiers, after?.annotation.tiers ?? []);
  const gone = tiers.filter(
    (each) => !matches.has(each) && (each.items.length > 1 || labelsOf([each.tier]).length > 0),
  );
  return {
    parts: missing({ 'the tiers': gone.map((tier) => tier.name), ...before.extras }, after?.extras ?? {}).map(
      ([what, names]) => `${what} ${names}`,
    ),
    labels: [...matches].flatMap(([{ tier }, successors]) => fewerLabels(tier, successors)),
  };
}

/** An alignment, followed by the tiers of the old annotation that are not themselves an alignment, and that it has not renewed. */
export function withOtherTiers(aligned: Annotation, old: Annotation): Annotation {
  const isOther = (tier: AnnotationTier): boolean =>
    !holdsAlignment(tier) &&
    !/(^| - )confidence$/.test(tier.name) &&
    !aligned.tiers.some(({ name }) => name === tier.name);
  const { tiers } = importTiers({ ...old, tiers: old.tiers.filter(isOther) }, aligned, 0);
  return { ...aligned, tiers: [...aligned.tiers, ...tiers.map((tier) => plainTier(aligned, tier))] };
}
