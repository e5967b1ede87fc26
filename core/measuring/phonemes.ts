// The aligner picks among a word's pronunciations, so a phone need not be what the dictionary has in its place.
import { closes } from '../annotation/closures.ts';
import { type Sound, soundsOf } from '../phones/articulation.ts';
import type { Entry } from '../phones/lexicon.ts';
import { toStressedIpa } from '../phones/notation.ts';
import { stressOf, withoutStress } from '../phones/variant.ts';
import type { MeasuredToken } from './tokens.ts';

/** English words whose pronunciations are different words. So are those that differ in their stress, such as "record". */
const HETERONYMS =
  /^(read|lead|live|wind|wound|tear|bow|row|sow|bass|dove|close|use|abuse|excuse|house|minute|does|polish|\w+ate)s?$/i;
const GAP = 0.7;

/** A phone's phoneme, and those on either side of that. An inserted phone has none of them. */
export type TokenPhoneme = Partial<Record<'label' | 'previous' | 'next', string>>;

interface Phoneme {
  label: string;
  ipa: string;
}

function unlikeness(a: string, b: string): number {
  if (withoutStress(a) === withoutStress(b)) return 0;
  const [[one], [other]]: Sound[][] = [a, b].map(soundsOf);
  if (!one || !other) return 1;
  if ((one.manner === 'vowel') !== (other.manner === 'vowel')) return one.syllabic === other.syllabic ? 0.9 : 2;
  if (one.manner === 'vowel') return 0.3 + 0.3 * Math.abs(one.openness - other.openness);
  return 0.3 + (one.manner === other.manner ? 0 : 0.3) + Math.min(0.4, 0.1 * Math.abs(one.place - other.place));
}

/** For each phone, the index of the phoneme that it stands for, or -1 if it was inserted; and the cost of that matching. */
function match(phones: readonly string[], phonemes: readonly Phoneme[]): { places: number[]; cost: number } {
  const costs = Array.from({ length: phones.length + 1 }, (_, i) =>
    Array.from({ length: phonemes.length + 1 }, (_, j) => GAP * (i + j)),
  );
  const paired = (i: number, j: number): number => costs[i - 1][j - 1] + unlikeness(phones[i - 1], phonemes[j - 1].ipa);
  for (let i = 1; i <= phones.length; i++)
    for (let j = 1; j <= phonemes.length; j++)
      costs[i][j] = Math.min(paired(i, j), costs[i - 1][j] + GAP, costs[i][j - 1] + GAP);
  const places = phones.map(() => -1);
  for (let [i, j] = [phones.length, phonemes.length]; i > 0 && j > 0; ) {
    if (costs[i][j] === paired(i, j)) places[--i] = --j;
    else if (costs[i][j] === costs[i - 1][j] + GAP) i--;
    else j--;
  }
  return { places, cost: costs[phones.length][phonemes.length] };
}

/** The dictionary's first pronunciation, and any other that is another word. */
function citationForms(word: string, { variants, notation, source }: Entry): Phoneme[][] {
  const full = variants.filter(({ reduces }) => !reduces);
  const forms = (full.length > 0 ? full : variants).map(({ phones }) =>
    phones.map((label) => ({ label, ipa: toStressedIpa(label, notation) })),
  );
  const stressed = (form: Phoneme[]): number =>
    form.filter(({ ipa }) => soundsOf(ipa)[0]?.syllabic).findIndex(({ ipa }) => stressOf(ipa) === 'ˈ');
  const isOtherWord = (form: Phoneme[]): boolean =>
    source === 'cmudict' &&
    (HETERONYMS.test(word) ||
      (Math.min(stressed(form), stressed(forms[0])) >= 0 && stressed(form) !== stressed(forms[0])));
  return forms.filter((form, i) => i === 0 || isOtherWord(form));
}

interface WordMatch {
  form: Phoneme[];
  places: number[];
  cost: number;
}

/** A closure and an aspiration go with their release. */
function matchWord(tokens: readonly MeasuredToken[], entry: Entry): WordMatch {
  const phones = tokens.map(({ ipa = '' }) => ipa);
  const owners = phones.map((phone, i) =>
    closes(phone, phones[i + 1] ?? '') ? i + 1 : /^[ʰʱ]$/.test(phone) && i > 0 ? i - 1 : i,
  );
  const whole = [...new Set(owners)];
  const [best] = citationForms(tokens[0].word, entry)
    .map((form) => ({
      form,
      ...match(
        whole.map((i) => phones[i]),
        form,
      ),
    }))
    .sort((a, b) => a.cost - b.cost);
  return { ...best, places: owners.map((owner) => best.places[whole.indexOf(owner)]) };
}

/** The phones of each word of a tier, in order. */
export function phonesByWord(tokens: readonly MeasuredToken[]): MeasuredToken[][] {
  const inWords = tokens.filter(({ ipa, wordSpan }) => ipa && wordSpan);
  return [...Map.groupBy(inWords, ({ wordSpan }) => wordSpan).values()];
}

/** An interval that holds more phones than this is no word. */
const MOST_PHONES = 60;

/**
 * The phonemes of one tier's phones, and how unlike the two are on average, from 0 for the same.
 * Neighbours reach across a word's edge, but not across a pause.
 */
export function phonemesOf(
  tokens: readonly MeasuredToken[],
  entryOf: (word: string) => Entry | undefined,
): { phonemes: Map<MeasuredToken, TokenPhoneme>; unlikeness: number } {
  const phonemes = new Map<MeasuredToken, TokenPhoneme>();
  const known = new Map<string, WordMatch>();
  const marksStress = tokens.some(({ stress }) => stress !== undefined);
  const written = (phoneme?: Phoneme): string | undefined =>
    phoneme && (marksStress ? phoneme.label : withoutStress(phoneme.label).replace(/(?<=^[A-Z]{2})[012]$|^["%]/, ''));
  const words = phonesByWord(tokens).map((own) => {
    const entry = own.length <= MOST_PHONES ? entryOf(own[0].word) : undefined;
    if (!entry || entry.source === 'unknown' || entry.source === 'noise') return { own };
    const key = [own[0].word, ...own.map(({ ipa }) => ipa)].join(' ');
    const found = known.get(key) ?? matchWord(own, entry);
    known.set(key, found);
    return { own, found };
  });
  let [cost, phones] = [0, 0];
  for (const [w, { own, found }] of words.entries()) {
    if (!found) continue;
    const [before, after] = [words[w - 1], words[w + 1]];
    const last = before?.own.at(-1)?.end === own[0].start ? before.found?.form.at(-1) : undefined;
    const first = after?.own[0].start === own.at(-1)?.end ? after?.found?.form[0] : undefined;
    for (const [i, at] of found.places.entries()) {
      const [previous, phoneme, next] = [found.form[at - 1] ?? last, found.form[at], found.form[at + 1] ?? first];
      phonemes.set(
        own[i],
        phoneme ? { label: written(phoneme), previous: written(previous), next: written(next) } : {},
      );
    }
    [cost, phones] = [cost + found.cost, phones + found.form.length];
  }
  return { phonemes, unlikeness: cost / phones };
}
