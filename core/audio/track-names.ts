/**
 * What a label says: `recorder` is written only by recorders, `word` also by people and editors, and `bare` could as well
 * count sessions or stimuli. `pair` is a mix, or a pair of microphones beside the tracks.
 */
export type LabelKind = 'recorder' | 'word' | 'bare' | 'pair';

/** A file's name, cut around the label of its track. */
export interface TrackName {
  head: string;
  label: string;
  /** The number of a part, where a long take was split, and the extension. */
  tail: string;
  kind: LabelKind;
}

const NUMBERS = String.raw`\d{1,2}(?:[-_+&]\d{1,2})?`;

const LABELS: [LabelKind, string, flags: string][] = [
  // Zoom, Tascam, and the AMI corpus.
  ['pair', '[-_. ](?:(?:Tr)?(?:L[-_]?R|Mix|Mic|MS|XY)|BU|Master|Mix-Headset|Mix-Lapel)|(?<=^|/)MASTER', 'i'],
  ['pair', String.raw`_Tr[LR]|(?<=(?:^|/)SR\d{3})(?:XY|MS|F|R)|(?<=(?:^|/)4CH\d{3})[IM]`, ''],
  ['recorder', String.raw`[-_. ]T[Rr]${NUMBERS}|(?<=\d{4})[SD](?:12|34|56|[1-4])|\.(?:Headset|Lapel)-\d`, ''],
  ['word', `(?:[-_. ]|(?<=^|/))(?:tr|trk|track|ch|chan|channel|mic|in|input|iso|mono)[-_ ]?${NUMBERS}`, 'i'],
  ['word', String.raw`[-_. ](?:L|R|left|right)|\.A\d{1,2}`, 'i'],
  ['bare', String.raw`[-_. ](?:\d{1,2}(?:-\d{1,2})?|[A-D])`, ''],
];

const PATTERNS = LABELS.map(
  ([kind, label, flags]) => [kind, new RegExp(String.raw`(${label})((?:[-_]\d{4})?\.\w+)$`, flags)] as const,
);

/** `name` may begin with folders, separated by `/`. */
export function trackNameOf(name: string): TrackName | undefined {
  for (const [kind, pattern] of PATTERNS) {
    const found = pattern.exec(name);
    if (found) return { head: name.slice(0, found.index), label: found[1], tail: found[2], kind };
  }
  return undefined;
}

/** Tracks by their numbers and then pairs, so that track 1 is channel 1. A safety copy at a lower level comes last. */
export function byTrack(a: TrackName, b: TrackName): number {
  const rank = ({ kind, label }: TrackName): number => (/^(D\d+|.BU)$/i.test(label) ? 2 : Number(kind === 'pair'));
  return rank(a) - rank(b) || a.label.localeCompare(b.label, 'en', { numeric: true });
}
