// Where a token stands among its syllables, words and utterances, for a statistical model.
import type { AnnotationTier, Interval } from '../annotation/annotation.ts';
import { closes } from '../annotation/closures.ts';
import { indexAt, spanIndexAt } from '../annotation/find.ts';
import { isMeasuring } from '../annotation/own-measures.ts';
import { speakerOfTier } from '../annotation/speaker-tiers.ts';
import { holdsAlignment, plainNameOf } from '../annotation/speakers.ts';
import { middleOf, type Span } from '../annotation/tier.ts';
import { DEFAULT_UTTERANCE_LIMITS } from '../annotation/utterances.ts';
import { onsetTest, type SyllablePlace, syllabify } from '../phones/syllables.ts';
import { phonesByWord } from './phonemes.ts';
import type { MeasuredToken, TierTokens } from './tokens.ts';

/** Numbers count from 1. */
export interface WordContext {
  number: number;
  utterance: number;
  inUtterance: number;
  ofUtterance: number;
  previous?: string;
  next?: string;
  /** In seconds, to the same speaker's words. The first and the last word have only one. */
  pauseBefore?: number;
  pauseAfter?: number;
  syllables?: number;
}

export interface PhoneContext {
  syllable?: Interval & { number: number };
  part?: SyllablePlace['part'];
  /** Closure, release and aspiration are one phone. */
  inWord: number;
  ofWord: number;
}

export interface Context {
  word?: WordContext;
  phone?: PhoneContext;
  /** Syllables a second of the speaker's phones nearby, so without pauses. */
  rate?: number;
  /** The labels of the other tiers, by their names. */
  others: Record<string, string>;
}

const RATE_REACH_SECONDS = 1.5;

/** Without a tier of words, each run of phones between pauses is one. */
function wordsOfPhones(phones: readonly MeasuredToken[]): MeasuredToken[][] {
  if (phones.some(({ wordSpan }) => wordSpan)) return phonesByWord(phones);
  const runs: MeasuredToken[][] = [];
  for (const phone of phones.filter(({ ipa }) => ipa))
    if (runs.at(-1)?.at(-1)?.end === phone.start) runs[runs.length - 1].push(phone);
    else runs.push([phone]);
  return runs;
}

/** For the phones of one tier. `family` is the code of their language, or blank. */
export function phoneContexts(phones: readonly MeasuredToken[], family: string): Map<MeasuredToken, PhoneContext> {
  const words = wordsOfPhones(phones);
  const spelled = words.map((word) => word.map(({ ipa = '' }) => ipa));
  const isOnset = onsetTest(family, spelled);
  const known = new Map<string, SyllablePlace[]>();
  const contexts = new Map<MeasuredToken, PhoneContext>();
  for (const [w, word] of words.entries()) {
    const places = known.get(spelled[w].join(' ')) ?? syllabify(spelled[w], isOnset);
    known.set(spelled[w].join(' '), places);
    const syllables = Array.from(
      Map.groupBy(word.slice(0, places.length), (_, i) => places[i].syllable).values(),
      (own, n) => ({
        start: own[0].start,
        end: own[own.length - 1].end,
        text: own.map(({ label }) => label).join(' '),
        number: n + 1,
      }),
    );
    let count = 0;
    const numbers = spelled[w].map((ipa, i) =>
      i > 0 && (closes(spelled[w][i - 1], ipa) || /^[ʰʱ]$/.test(ipa)) ? count : ++count,
    );
    for (const [i, phone] of word.entries())
      contexts.set(phone, {
        syllable: syllables[places[i]?.syllable],
        part: places[i]?.part,
        inWord: numbers[i],
        ofWord: count,
      });
  }
  return contexts;
}

/** Without a tier of utterances, a pause ends one. */
function wordContexts(words: readonly Interval[], utterances: readonly Interval[] | undefined): Map<Span, WordContext> {
  let runs = 0;
  const numbers = words.map((word, i) => {
    if (utterances) return Math.max(0, spanIndexAt(utterances, middleOf(word))) + 1;
    return i > 0 && word.start - words[i - 1].end < DEFAULT_UTTERANCE_LIMITS.leastPauseSeconds ? runs : ++runs;
  });
  const groups = Map.groupBy(words.keys(), (i) => numbers[i]);
  return new Map(
    words.map((word, i) => {
      const [own = [], before, after] = [groups.get(numbers[i]), words[i - 1], words[i + 1]];
      const place = { number: i + 1, utterance: numbers[i], inUtterance: i - own[0] + 1, ofUtterance: own.length };
      const pauses = { pauseBefore: before && word.start - before.end, pauseAfter: after && after.start - word.end };
      return [word, { ...place, ...pauses, previous: before?.text, next: after?.text }];
    }),
  );
}

function rateFinder(contexts: ReadonlyMap<MeasuredToken, PhoneContext>): (time: number) => number | undefined {
  const phones = [...contexts.keys()];
  const [seconds, nuclei] = [[0], [0]];
  for (const [i, phone] of phones.entries()) {
    seconds.push(seconds[i] + phone.end - phone.start);
    nuclei.push(nuclei[i] + Number(contexts.get(phone)?.part === 'nucleus'));
  }
  return (time) => {
    const [from, to] = [-RATE_REACH_SECONDS, RATE_REACH_SECONDS].map((away) => spanIndexAt(phones, time + away) + 1);
    return nuclei[to] > nuclei[from] ? (nuclei[to] - nuclei[from]) / (seconds[to] - seconds[from]) : undefined;
  };
}

function labelOver(tier: AnnotationTier, token: Span): string {
  if (tier.kind === 'interval') {
    const item = tier.items[spanIndexAt(tier.items, middleOf(token))];
    return item && middleOf(token) < item.end ? item.text : '';
  }
  const near = tier.items.slice(Math.max(0, indexAt(tier.items, token.start)), indexAt(tier.items, token.end) + 1);
  return near.flatMap(({ time, text }) => (time >= token.start && time < token.end ? [text] : [])).join(' ');
}

/** The tiers that no other column tells of, less other speakers' words and the like. */
function otherTiers({ tier: own, words, utterances }: TierTokens, all: readonly AnnotationTier[]): AnnotationTier[] {
  const isNote = (tier: AnnotationTier): boolean =>
    plainNameOf(all, tier) === 'confidence' || tier.items.some(({ text }) => isMeasuring(tier, text));
  const isTheirs = (tier: AnnotationTier): boolean =>
    plainNameOf(all, tier) !== tier.name && speakerOfTier(tier.name) !== speakerOfTier(own.name);
  const isTold = (tier: AnnotationTier): boolean =>
    tier === own ||
    tier === words ||
    (holdsAlignment(tier) && /phones?$/i.test(tier.name)) ||
    (tier === utterances && [speakerOfTier(own.name), 'utterances'].includes(tier.name));
  return all.filter((tier) => !isTold(tier) && !isTheirs(tier) && !isNote(tier));
}

/** The contexts of one tier's tokens. `phones` are the speaker's, which may be these very tokens. */
export function contextsOf(
  own: TierTokens,
  phones: readonly MeasuredToken[],
  all: readonly AnnotationTier[],
  family: string,
): Map<MeasuredToken, Context> {
  const ofPhones = phoneContexts(phones, family);
  const ofWords = wordContexts(
    own.saidWords,
    own.utterances?.items.filter(({ text }) => text.trim() !== ''),
  );
  for (const [{ wordSpan }, { syllable }] of ofPhones) {
    const word = wordSpan && ofWords.get(wordSpan);
    if (word) word.syllables = syllable?.number ?? 0;
  }
  const rateAt = rateFinder(ofPhones);
  const others = otherTiers(own, all).map((tier) => ({ tier, name: plainNameOf(all, tier) }));
  return new Map(
    own.tokens.map((token) => [
      token,
      {
        word: token.wordSpan && ofWords.get(token.wordSpan),
        phone: ofPhones.get(token),
        rate: rateAt(middleOf(token)),
        others: Object.fromEntries(others.map(({ tier, name }) => [name, labelOver(tier, token)])),
      },
    ]),
  );
}
