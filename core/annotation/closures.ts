// In a narrow transcription a stop is its closure and then its release: `t̚ t`, `t_} t` or `TCL T`.

const CLOSURE = /^(.+)(?:\u031a|_\})$|^([ptkbdg])cl$/i;
/** Affricates whose symbol does not begin with that of their stop. */
const AFFRICATES: Record<string, string> = {
  CH: 'T',
  JH: 'D',
  ch: 't',
  jh: 'd',
  ʦ: 't',
  ʧ: 't',
  ʨ: 't',
  ƛ: 't',
  ʣ: 'd',
  ʤ: 'd',
  ʥ: 'd',
};

/** `t` for `t̚`; undefined for a label that is no closure. */
export function stopOfClosure(label: string): string | undefined {
  const found = CLOSURE.exec(label);
  return found?.[1] ?? found?.[2];
}

export function isClosure(label: string): boolean {
  return CLOSURE.test(label);
}

/** Whether the first label is the closure of the second, which is a whole stop, an affricate or a release. */
export function closes(closure: string, stop: string): boolean {
  const own = stopOfClosure(closure);
  if (own === undefined || isClosure(stop)) return false;
  if (AFFRICATES[stop] === own || AFFRICATES[stop[0]] === own) return true;
  // ARPAbet's TH and DH are fricatives.
  return /cl$/i.test(closure) ? stop === own : stop.normalize('NFD').startsWith(own.normalize('NFD'));
}

/** Whether two labels are the same, or one is only a narrower way to write the other. */
export function isSameSound(a: string, b: string): boolean {
  return a === b || closes(a, b) || closes(b, a);
}

/** The labels less each closure that its release follows. */
export function withStopsWhole(labels: readonly string[]): string[] {
  return labels.filter((label, i) => !closes(label, labels[i + 1] ?? ''));
}
