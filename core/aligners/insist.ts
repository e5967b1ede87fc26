import { type Aligner, spreadEvenly } from './pieces.ts';

/** An aligner for words that a person says were spoken. Where `align` still leaves one out, the phones share the time. */
export function insisting(align: Aligner): Aligner {
  return async (transcript, span) => {
    const found = await align(transcript, span);
    const phones = found.placed.filter(({ phone }) => phone);
    if (!phones.some(({ unsaid }) => unsaid)) return found;
    const spoken = { start: phones[0].start, end: phones[phones.length - 1].end };
    const { placed } = spreadEvenly(transcript, phones.every(({ unsaid }) => unsaid) ? span : spoken);
    const before = found.placed.filter(({ end }) => end <= placed[0].start);
    const after = found.placed.filter(({ start }) => start >= placed[placed.length - 1].end);
    return { placed: [...before, ...placed, ...after], mismatch: false, doubts: [] };
  };
}
