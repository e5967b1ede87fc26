// Why a text does not fit its sound. The transcript is blamed only if no other cause is found.

import { isMostlyCovered } from '../annotation/doubts.ts';
import type { Span } from '../annotation/tier.ts';
import { middleOf } from '../annotation/tier.ts';
import type { SignalSource } from '../audio/signal.ts';
import { toSamples } from '../audio/signal.ts';
import { count } from '../count.ts';
import { fitsInto, phoneCount } from './align.ts';
import type { CheckedAlignment } from './around-checks.ts';
import type { AcousticModel } from './search/acoustic-model.ts';
import { alignBySearch } from './search/aligner.ts';
import { PhoneModels } from './search/phone-model.ts';
import { PosteriorCache } from './search/posterior-cache.ts';
import { Spotter } from './search/spotting.ts';

/** What there is to look at, besides the utterance. */
export interface Surroundings {
  source: SignalSource;
  duration: number;
  model: AcousticModel;
  /** When other speakers talk on this speaker's channel. */
  others?: readonly Span[];
  /** Each of the recording's channels as it was recorded, if it has several. */
  channels?(): Promise<SignalSource[]>;
}

export interface Cause {
  /** What is wrong, as the end of a sentence. */
  fault: string;
  advice: string;
}

/** Only the beginning of a long utterance is looked at. */
const SAMPLE = { seconds: 20, words: 25 };
/** No one speaks so quickly that a phone has less, on average. */
const QUICKEST_PHONE_SECONDS = 0.03;
const LEAST_SPEECH_SECONDS = 0.1;
/** Of full scale: a dead input, or digital silence. */
const SILENT_PEAK = 3e-4;
/** How far from its times an utterance is sought. */
const REACH_SECONDS = 30;
/** Fewer phones fit somewhere by chance. */
const LEAST_SOUGHT_PHONES = 10;
/** In nats over chance. */
const LEAST_MATCH = { inAll: 11, perPhone: 0.3 };

const spanOfAll = ({ placed }: CheckedAlignment): Span => ({
  start: placed[0].start,
  end: placed[placed.length - 1].end,
});

function speechSeconds(source: SignalSource, model: AcousticModel, span: Span, enough: number): number {
  const cache = PosteriorCache.around(source, model, span);
  let frames = 0;
  for (const { firstFrame, frames: length } of cache.blocks()) {
    frames += cache.speechFrames(firstFrame, firstFrame + length);
    if (frames * model.frameSeconds >= enough) break;
  }
  return frames * model.frameSeconds;
}

function lackOfSpeech({ source, model }: Surroundings, utterance: CheckedAlignment): Cause | undefined {
  const span = spanOfAll(utterance);
  const needed = QUICKEST_PHONE_SECONDS * phoneCount(utterance.transcript);
  const seconds = speechSeconds(source, model, span, Math.max(needed, LEAST_SPEECH_SECONDS));
  if (seconds >= Math.max(needed, LEAST_SPEECH_SECONDS)) return undefined;
  if (seconds >= LEAST_SPEECH_SECONDS) {
    return {
      fault: `there is only ${seconds.toFixed(1)} s of speech for ${count(utterance.transcript.length, 'word')}`,
      advice: 'Check the times, and that the recording is whole.',
    };
  }
  const samples = source.read(
    toSamples(span.start, source.sampleRate),
    toSamples(Math.min(SAMPLE.seconds, span.end - span.start), source.sampleRate),
  );
  const isSilent = samples.every((sample) => Math.abs(sample) < SILENT_PEAK);
  return {
    fault: isSilent ? 'the sound is silent' : 'the sound holds no speech',
    advice: 'Check the channel and the times.',
  };
}

/** Where the first words of an utterance are heard within a span of a source, if they clearly are. */
function heardIn(
  source: SignalSource,
  model: AcousticModel,
  { transcript }: CheckedAlignment,
  span: Span,
): (Span & { agreement: number }) | undefined {
  const words = transcript.slice(0, SAMPLE.words);
  if (phoneCount(words) < LEAST_SOUGHT_PHONES || !fitsInto(words, span)) return undefined;
  const cache = PosteriorCache.around(source, model, span);
  // Sound that the model cannot make out disagrees with no text, so the words must also be recognised in it.
  const matches = [...new Spotter(words, PhoneModels.of(model)).bestMatches(cache.blocks())];
  if (Math.max(...matches) < Math.max(LEAST_MATCH.inAll, LEAST_MATCH.perPhone * phoneCount(words))) return undefined;
  const {
    placed,
    mismatch,
    agreement = Number.NEGATIVE_INFINITY,
  } = alignBySearch(source, words, span, model, { cache });
  const said = placed.filter(({ phone, unsaid }) => phone && !unsaid);
  const isClear = !mismatch && agreement > model.tuning.mismatch / 2 && said.length > 0.8 * phoneCount(words);
  return isClear ? { start: said[0].start, end: said[said.length - 1].end, agreement } : undefined;
}

function beginningOf(utterance: CheckedAlignment): Span {
  const { start, end } = spanOfAll(utterance);
  return { start, end: Math.min(end, start + SAMPLE.seconds) };
}

async function otherChannel(
  { model, channels }: Surroundings,
  utterance: CheckedAlignment,
): Promise<Cause | undefined> {
  const [best] = ((await channels?.()) ?? [])
    .flatMap((source, i) => {
      const heard = heardIn(source, model, utterance, beginningOf(utterance));
      return heard ? { channel: i + 1, agreement: heard.agreement } : [];
    })
    .sort((a, b) => b.agreement - a.agreement);
  return (
    best && {
      fault: `the words are heard on channel ${best.channel}`,
      advice: `Choose that channel, as with --channel ${best.channel}.`,
    }
  );
}

function otherTime({ source, model, duration }: Surroundings, utterance: CheckedAlignment): Cause | undefined {
  const span = spanOfAll(utterance);
  const around = {
    start: Math.max(0, span.start - REACH_SECONDS),
    end: Math.min(duration, beginningOf(utterance).end + REACH_SECONDS),
  };
  const heard = span.start > 0 || span.end < duration ? heardIn(source, model, utterance, around) : undefined;
  if (!heard || (heard.start >= span.start && heard.end <= span.end)) return undefined;
  const shift =
    utterance.transcript.length > SAMPLE.words ? heard.start - span.start : middleOf(heard) - middleOf(span);
  return {
    fault: `the words are heard about ${Math.abs(shift).toFixed(1)} s ${shift > 0 ? 'later' : 'earlier'} than their times say`,
    advice: 'Check that the times were made for this very recording, with no offset and nothing cut.',
  };
}

function overlap({ others = [] }: Surroundings, utterance: CheckedAlignment): Cause | undefined {
  const span = spanOfAll(utterance);
  return isMostlyCovered(span, others)
    ? { fault: 'another speaker talks at the same time, on the same channel', advice: 'Check these words by ear.' }
    : undefined;
}

/** Each of these searches takes a moment, so only the first few utterances that misfit get them. */
const MOST_SEARCHED = 3;

/** For each utterance whose text misfits, the cause, if that is not the text. */
export async function causesOfMisfits(
  surroundings: Surroundings,
  misfits: readonly CheckedAlignment[],
  progress: () => void,
): Promise<(Cause | undefined)[]> {
  const longest = misfits.toSorted((a, b) => b.transcript.length - a.transcript.length).slice(0, MOST_SEARCHED);
  const found = new Map<CheckedAlignment, Cause | undefined>();
  for (const utterance of longest) {
    progress();
    found.set(utterance, (await otherChannel(surroundings, utterance)) ?? otherTime(surroundings, utterance));
  }
  // What is wrong with all of those that were searched is taken to be wrong with the rest.
  const [first, ...rest] = found.values();
  const common = rest.every((cause) => cause?.advice === first?.advice) ? first : undefined;
  return misfits.map(
    (utterance) =>
      (found.has(utterance) ? found.get(utterance) : common) ??
      lackOfSpeech(surroundings, utterance) ??
      overlap(surroundings, utterance),
  );
}
