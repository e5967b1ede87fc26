import type { SignalSource } from '../audio/signal.ts';
import { Lexicon } from '../phones/lexicon.ts';
import type { AcousticModel } from './search/acoustic-model.ts';
import { alignBySearch } from './search/aligner.ts';
import { PosteriorCache } from './search/posterior-cache.ts';
import type { Alignment, PronouncedWord } from './transcript.ts';
import { pronounceText } from './transcript-to-phones.ts';

export interface AlignedTranscript extends Alignment {
  transcript: readonly PronouncedWord[];
}

/** Widely recorded languages that write in an alphabet. Their spelling rules differ enough to stand in for their kin. */
const CANDIDATES = 'en de fr es it pt nl sv da fi pl cs hu ro tr id sw ru uk el'.split(' ');
const SAMPLE = { words: 30, seconds: 15, marginSeconds: 0.3 };
/** Few phones agree better or worse by chance: by this over the root of their number. */
const CHANCE = 2;
/** By how much another language must agree better. */
const LEAST_GAIN = 0.25;

const phonesIn = ({ placed }: Alignment): number => placed.filter(({ phone }) => phone).length;

function pooled(alignments: readonly Alignment[]): { agreement: number; chance: number } {
  const phones = Math.max(
    1,
    alignments.reduce((sum, one) => sum + phonesIn(one), 0),
  );
  const sum = alignments.reduce((total, one) => total + (one.agreement ?? 0) * phonesIn(one), 0);
  return { agreement: sum / phones, chance: CHANCE / Math.sqrt(phones) };
}

/** A few seconds of words from each utterance in turn, until there are enough, with the time around them. */
function sampleOf(utterances: readonly AlignedTranscript[]): { words: PronouncedWord[]; start: number; end: number }[] {
  let wanted = SAMPLE.words;
  return utterances.flatMap(({ transcript, placed }) => {
    const said = placed.filter(({ word, unsaid }) => word !== undefined && !unsaid);
    const first = said.at(0)?.word ?? 0;
    const taken = said.filter(({ word = 0, start }) => word < first + wanted && start < said[0].start + SAMPLE.seconds);
    const last = taken.at(-1);
    if (last?.word === undefined) return [];
    wanted -= last.word + 1 - first;
    const start = Math.max(placed[0].start, said[0].start - SAMPLE.marginSeconds);
    const end = Math.min(placed[placed.length - 1].end, last.end + SAMPLE.marginSeconds);
    return [{ words: transcript.slice(first, last.word + 1), start, end }];
  });
}

/**
 * The language whose pronunciations of a recording's words fit its sound clearly better than those that were used, if
 * there is one. It is sought only where the words as a whole fit badly.
 */
export async function likelierLanguage(
  source: SignalSource,
  utterances: readonly AlignedTranscript[],
  model: AcousticModel,
  beforeEach?: () => void,
): Promise<string | undefined> {
  const whole = pooled(utterances);
  if (whole.agreement > model.tuning.wrongLanguage - whole.chance) return undefined;
  const samples = sampleOf(utterances).map(({ words, ...span }) => {
    const cache = PosteriorCache.around(source, model, span);
    return {
      words,
      align: (transcript: readonly PronouncedWord[]) => alignBySearch(source, transcript, span, model, { cache }),
    };
  });
  const given = pooled(samples.map(({ words, align }) => align(words)));
  let best: { language?: string; agreement: number } = { agreement: given.agreement + LEAST_GAIN + given.chance };
  for (const language of CANDIDATES) {
    beforeEach?.();
    const lexicon = new Lexicon(language);
    const alignments: Alignment[] = [];
    for (const { words, align } of samples) {
      const { transcript, unknown } = await pronounceText(words.map(({ text }) => text).join(' '), lexicon);
      if (unknown.length === 0) alignments.push(align(transcript));
    }
    const { agreement } = pooled(alignments);
    const fits =
      alignments.length > 0 &&
      alignments.length === samples.length &&
      agreement > model.tuning.wrongLanguage - given.chance;
    if (fits && agreement > best.agreement) best = { language, agreement };
  }
  return best.language;
}
