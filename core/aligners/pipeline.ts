import type { AlignedTiers } from '../annotation/alignment-changes.ts';
import type { Interval } from '../annotation/annotation.ts';
import { withStopsWhole } from '../annotation/closures.ts';
import type { WordsAndPhones } from '../annotation/labelled-words.ts';
import { segmentsOf } from '../annotation/labelled-words.ts';
import { hasSplitStops, withStopsSplit } from '../annotation/split-stops.ts';
import type { Span } from '../annotation/tier.ts';
import type { SignalSource } from '../audio/signal.ts';
import { utterancesOfTyped } from '../corpus/utterance-text.ts';
import type { Weights } from '../neural/run-network.ts';
import { isPhonetic, PHONES } from '../phones/phonetic-words.ts';
import type { AlignerModel } from './align.ts';
import { align, isAcoustic } from './align.ts';
import { type CheckedAlignment, CheckedTiers } from './around-checks.ts';
import type { Cause, Surroundings } from './diagnosis.ts';
import { causesOfMisfits } from './diagnosis.ts';
import { insisting } from './insist.ts';
import { likelierLanguage } from './likelier-language.ts';
import type { Aligner } from './pieces.ts';
import { narrowStops } from './releases.ts';
import { TICK_SECONDS } from './search/acoustic-model.ts';
import { alignBySearch } from './search/aligner.ts';
import type { CorpusFit } from './search/corpus-fit.ts';
import { addExamples } from './search/corpus-fit.ts';
import { PosteriorCache } from './search/posterior-cache.ts';
import { joinPauses, type Placed, phoneIntervals } from './transcript.ts';
import type { PronouncedText } from './transcript-to-phones.ts';
import type { SpokenText, Utterance } from './utterances.ts';
import { lexiconOf, pronounceUtterances } from './utterances.ts';
import { lackingWarnings, misfitWarnings, overrulingWarnings, unknownWarning } from './warnings.ts';
import { unsaidIntervals, wordedDoubts } from './worded-doubts.ts';

/** Everything that decides an alignment of one speaker. Equal requests give equal results. */
export interface AlignmentRequest extends SpokenText, Pick<Surroundings, 'others' | 'channels'> {
  /** The speaker's own channel at 16 kHz, with the others' voices taken out. */
  source: SignalSource;
  /** Of the recording. */
  duration: number;
  /** What warnings call the recording, and the speaker. */
  name: string;
  /** The tiers that it goes into, for what a person has checked, typed or answered in them. */
  constraints?: WordsAndPhones;
  model: AlignerModel;
  fit?: CorpusFit;
  /** Whether a person says that every word was spoken, so that none is left out or doubted. */
  allSaid?: boolean;
  /** Whether stops are split into closure and release. When absent, they are if they have been in the tiers. */
  narrow?: boolean;
  /** Gives the network that finds the releases. */
  network(): Weights;
}

export interface Aligned extends AlignedTiers {
  /** Words pronounced by eSpeak's rules. */
  guessed: string[];
  warnings: string[];
  /** Whether the text of some utterance seems to belong to other sound. The warnings say where. */
  mismatch: boolean;
  /** In how many places a person's words or phones were aligned, although the text or the dictionary has others. */
  kept: number;
}

type Progress = (fraction: number) => void;

/** The most that the boundaries of an utterance get when its text is not believed. */
const MISMATCH_CONFIDENCE = 0.2;

/** A tier whose stops were split stays so, unless the text splits them itself or the labels are given one by one. */
function staysNarrow({ constraints, utterances }: AlignmentRequest, transcripts: readonly PronouncedText[]): boolean {
  if (!hasSplitStops(constraints?.phones) || utterances.some(({ labels }) => labels)) return false;
  const labels = transcripts
    .flatMap(({ transcript }) => transcript)
    .flatMap(({ pronunciations }) => pronunciations[0].phones.map(({ label }) => label));
  return withStopsWhole(labels).length === labels.length;
}

/** Aligns one stretch, in pieces between what a person has checked. */
function alignerFor({ source, model, fit, allSaid }: AlignmentRequest, stretch: Span, progress: Progress): Aligner {
  const cache = isAcoustic(model) ? PosteriorCache.around(source, model, stretch) : undefined;
  const alignPiece: Aligner = (transcript, piece) => {
    const report: Progress = (fraction) =>
      progress((piece.start + fraction * (piece.end - piece.start) - stretch.start) / (stretch.end - stretch.start));
    const isPart = piece.start > stretch.start || piece.end < stretch.end;
    return align(source, transcript, piece, model, {
      fit,
      allSaid,
      cache: isPart ? cache : undefined,
      progress: report,
    });
  };
  return allSaid ? insisting(alignPiece) : alignPiece;
}

/** The utterances as one tier of each kind, with pauses between them. */
function joined(utterances: readonly CheckedAlignment[]): Pick<Aligned, 'words' | 'phones' | 'confidence'> {
  const all: Placed[] = [];
  const words: Interval[] = [];
  const addWord = (word: Interval): void => {
    const last = words.at(-1);
    if (last?.text === '' && word.text === '') last.end = word.end;
    else words.push({ ...word });
  };
  for (const { placed, words: own, mismatch } of utterances) {
    const [previous, { start }] = [all.at(-1), placed[0]];
    if (previous && previous.end < start) {
      all.push({ start: previous.end, end: start, confidence: previous.confidence });
      addWord({ start: previous.end, end: start, text: '' });
    }
    for (const item of placed)
      all.push({ ...item, confidence: Math.min(item.confidence, mismatch ? MISMATCH_CONFIDENCE : 1) });
    own.forEach(addWord);
  }
  const placed = joinPauses(all);
  return { words, phones: phoneIntervals(placed), confidence: placed.slice(1).map(({ confidence }) => confidence) };
}

/** The utterances whose text misfits, each with the cause if that is known. */
async function causesOf(
  request: AlignmentRequest,
  utterances: readonly CheckedAlignment[],
  progress: Progress,
): Promise<Map<CheckedAlignment, Cause | undefined>> {
  const { model, allSaid } = request;
  const misfits = utterances.filter(({ mismatch }) => mismatch);
  const causes =
    isAcoustic(model) && !allSaid ? await causesOfMisfits({ ...request, model }, misfits, () => progress(1)) : [];
  return new Map(misfits.map((utterance, i) => [utterance, causes[i]]));
}

/** The language that fits the words clearly better than the one that was asked for, if there is one. */
async function betterLanguage(
  { source, model, language, allSaid }: AlignmentRequest,
  utterances: readonly CheckedAlignment[],
  progress: Progress,
): Promise<string | undefined> {
  if (!isAcoustic(model) || isPhonetic(language) || allSaid || utterances.length === 0) return undefined;
  const likelier = await likelierLanguage(source, utterances, model, () => progress(1));
  return likelier === language.split('-')[0] ? undefined : likelier;
}

/** Words that a person typed between two utterances are aligned too, since the result replaces all that lies there. */
function withTypedUtterances({ utterances, constraints, duration }: AlignmentRequest): readonly Utterance[] {
  if (!constraints || utterances.length < 2 || utterances.some(({ labels }) => labels)) return utterances;
  const spans = utterances.map(({ start = 0, end = duration }) => ({ start, end })).sort((a, b) => a.start - b.start);
  const within = { start: spans[0].start, end: spans[spans.length - 1].end };
  return [...utterances, ...utterancesOfTyped(segmentsOf(constraints.words, constraints.end), spans, within)];
}

/** The one way into the aligner. No word leaves its utterance, and what a person has checked stays true where the text allows. */
export async function alignUtterances(
  request: AlignmentRequest,
  progress: Progress = () => undefined,
  observe?: (utterance: CheckedAlignment) => void,
): Promise<Aligned> {
  const { source, duration, name, language, constraints = { words: [], phones: [], end: duration } } = request;
  const transcripts = await pronounceUtterances({ ...request, utterances: withTypedUtterances(request) }, duration);
  const tiers = new CheckedTiers(constraints, await lexiconOf(request));
  const stretches = tiers.widen(
    transcripts.map(({ stretch }) => stretch),
    duration,
  );
  const utterances: CheckedAlignment[] = [];
  for (const [index, stretch] of stretches.entries()) {
    const report: Progress = (fraction) => progress((index + fraction) / stretches.length);
    utterances.push(await tiers.align(transcripts[index].transcript, stretch, alignerFor(request, stretch, report)));
    observe?.(utterances[index]);
    if (index + 1 < stretches.length) report(1);
  }
  const causes = await causesOf(request, utterances, progress);
  const better = await betterLanguage(
    request,
    utterances.filter((utterance) => !causes.get(utterance)),
    progress,
  );
  const isWhole = stretches.length === 1 && stretches[0].end - stretches[0].start > duration / 2;
  const warnings = [
    ...(language === PHONES ? [] : overrulingWarnings(name, utterances)),
    ...misfitWarnings(name, utterances, causes, { isWhole, likelier: better }),
    ...unknownWarning(name, transcripts, isPhonetic(language)),
    ...lackingWarnings(name, transcripts),
  ];
  const { words, ...broad } = joined(utterances);
  const isNarrow = request.narrow ?? staysNarrow(request, transcripts);
  return {
    words: language === PHONES ? [] : words,
    ...(isNarrow
      ? withStopsSplit(
          broad,
          narrowStops(source, broad.phones, request.network(), () => progress(1)),
        )
      : broad),
    guessed: [...new Set(transcripts.flatMap(({ guessed }) => guessed))],
    warnings,
    mismatch: utterances.some(({ mismatch }) => mismatch),
    kept: utterances.reduce((sum, { overrulings, ownPhones }) => sum + overrulings.length + ownPhones, 0),
    duration,
    doubts: wordedDoubts(utterances, causes, better),
    unsaid: utterances.flatMap(unsaidIntervals),
  };
}

/** What about the first `wanted` seconds of a request's utterances show of their phones, for the fit to a corpus. */
export async function fitsOf(request: AlignmentRequest, wanted: number, progress: Progress): Promise<CorpusFit[]> {
  const { source, duration, model } = request;
  if (!isAcoustic(model)) return [];
  const fits: CorpusFit[] = [];
  let seconds = 0;
  const satisfied = (): boolean => seconds >= wanted;
  for (const { transcript, stretch } of await pronounceUtterances(request, duration)) {
    if (satisfied()) break;
    if (transcript.length === 0) continue;
    const fit: CorpusFit = new Map();
    const { mismatch } = alignBySearch(source, transcript, stretch, model, {
      satisfied,
      progress: () => progress(Math.min(1, seconds / wanted)),
      observe(posteriors, refined) {
        addExamples(fit, posteriors, refined);
        seconds += refined[refined.length - 1].end * TICK_SECONDS;
      },
    });
    if (!mismatch) fits.push(fit);
  }
  return fits;
}
