import type { HmmSet } from '../../neural/model-file.ts';
import type { PronouncedWord } from '../transcript.ts';
import type { TimedPhone } from './corpus.ts';

/**
 * Lee and Hon's (1989) folding of TIMIT's 61 phones to 48: ax-h, axr, em, eng, hv, nx and ux join their neighbours, and the
 * six closures become a voiceless and a voiced one. The rest is that h# and pau are one silence, and that q is dropped.
 */
const FOLDED = new Map(
  'ə̥:ə ɚ:ɝ m̩:m ŋ̩:ŋ ɦ:h ɾ̃:n ʉ:u p̚:t̚ k̚:t̚ b̚:d̚ ɡ̚:d̚ g̚:d̚'
    .normalize('NFC')
    .split(' ')
    .map((pair) => pair.split(':') as [string, string]),
);
const GLOTTAL_STOP = 'ʔ';
/** TIMIT's `epi` is one of the 48. It is kept apart from other silence under a name that has no sound. */
const EPENTHETIC_SILENCE = '|';

const foldedIpa = (ipa: string): string => FOLDED.get(ipa) ?? ipa;

/** The phones folded, and like neighbours joined. A glottal stop's time goes to the sound after it, or else to what is before. */
export function foldPhones(phones: readonly (TimedPhone & { label: string })[]): TimedPhone[] {
  const own = phones.map(({ ipa, label }) => (/^epi$/i.test(label.trim()) ? EPENTHETIC_SILENCE : foldedIpa(ipa)));
  const folded: TimedPhone[] = [];
  for (const [i, { start, end }] of phones.entries()) {
    const last = folded.at(-1);
    const ipa =
      own[i] === GLOTTAL_STOP ? own.slice(i).find((next) => next !== GLOTTAL_STOP) || (last?.ipa ?? '') : own[i];
    if (last?.ipa === ipa) last.end = end;
    else folded.push({ start, end, ipa });
  }
  return folded;
}

export function foldTranscript(transcript: readonly PronouncedWord[]): PronouncedWord[] {
  return transcript.flatMap((word) => {
    const [usual] = word.pronunciations;
    const phones = usual.phones.flatMap((one) => (one.ipa === GLOTTAL_STOP ? [] : { ...one, ipa: foldedIpa(one.ipa) }));
    return phones.length > 0 ? { ...word, pronunciations: [{ ...usual, phones }] } : [];
  });
}

/** A set that was trained on folded phones, with each model also under the phones that were folded into it. */
export function unfolded(set: HmmSet): HmmSet {
  const members = [...FOLDED].flatMap(([label, into]) =>
    set.phones.filter((phone) => phone.label === into).map(({ states }) => ({ label, states })),
  );
  return { ...set, phones: [...set.phones, ...members] };
}
