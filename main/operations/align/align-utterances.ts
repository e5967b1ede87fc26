import { basename } from 'node:path';
import { align, alignerModelOf, isAcoustic } from '../../../core/aligners/align.ts';
import { type CheckedAlignment, CheckedTiers } from '../../../core/aligners/around-checks.ts';
import { insisting } from '../../../core/aligners/insist.ts';
import { likelierLanguage } from '../../../core/aligners/likelier-language.ts';
import type { Aligner } from '../../../core/aligners/pieces.ts';
import { narrowStops } from '../../../core/aligners/releases.ts';
import { PosteriorCache } from '../../../core/aligners/search/posterior-cache.ts';
import { joinPauses, type Placed, phoneIntervals } from '../../../core/aligners/transcript.ts';
import type { PronouncedText } from '../../../core/aligners/transcript-to-phones.ts';
import { languageName, unsaidIntervals, wordedDoubts } from '../../../core/aligners/worded-doubts.ts';
import type { AlignedTiers } from '../../../core/annotation/alignment-changes.ts';
import type { Interval } from '../../../core/annotation/annotation.ts';
import { withStopsWhole } from '../../../core/annotation/closures.ts';
import { hasSplitStops, withStopsSplit } from '../../../core/annotation/split-stops.ts';
import { PHONETIC } from '../../../core/phones/phonetic-words.ts';
import { unpackConstant } from '../../workers/packed.ts';
import type { Progress } from '../../workers/task.ts';
import { type AlignInput, lexiconOf, modelFor, networkFor, transcriptsOf, withPhoneticWords } from './align-input.ts';
import { withOwnSpeech } from './own-speech.ts';

export interface Aligned extends AlignedTiers {
  /** Words pronounced by eSpeak's rules. */
  guessed: string[];
  warnings: string[];
  /** Whether the text of some utterance seems to belong to other sound. The warnings say where. */
  mismatch: boolean;
  /** In how many places a person's words or phones were aligned, although the text or the dictionary has others. */
  kept: number;
}

/** The most that the boundaries of an utterance get when its text is not believed. */
const MISMATCH_CONFIDENCE = 0.2;
const MOST_NAMED = { words: 40, causes: 5 };

/** Names the words or phones of unknown sound, with the cause; nothing if there are none. */
function unknownWarning(name: string, transcripts: readonly PronouncedText[], isPhones: boolean): string[] {
  const [unknown, causes] = (['unknown', 'causes'] as const).map((key) => [
    ...new Set(transcripts.flatMap((one) => one[key])),
  ]);
  if (unknown.length === 0) return [];
  const named = unknown.slice(0, MOST_NAMED.words).map((text) => `"${text}"`);
  const more = unknown.length > named.length ? ` and ${unknown.length - named.length} more` : '';
  const advice = isPhones ? 'Write phones in the IPA, X-SAMPA or ARPAbet.' : 'Add a pronunciation to the dictionary.';
  const reasons = [...causes.slice(0, MOST_NAMED.causes), advice].join(' ');
  return [`${name}: nothing is known of the sound of ${named.join(', ')}${more}, so any was accepted. ${reasons}`];
}

/** A tier whose stops were split stays so, unless the text splits them itself or the labels are given one by one. */
function staysNarrow({ tiers, utterances }: AlignInput, transcripts: readonly PronouncedText[]): boolean {
  if (!hasSplitStops(tiers?.phones) || utterances.some(({ labels }) => labels)) return false;
  const labels = transcripts
    .flatMap(({ transcript }) => transcript)
    .flatMap(({ pronunciations }) => pronunciations[0].phones.map(({ label }) => label));
  return withStopsWhole(labels).length === labels.length;
}

export function alignUtterances(given: AlignInput, progress: Progress): Promise<Aligned> {
  const input = withPhoneticWords(given);
  const model = alignerModelOf(modelFor(input));
  const name = basename(input.audioPath) + (input.speaker === undefined ? '' : `, speaker ${input.speaker}`);
  return withOwnSpeech(input, async ({ source, duration, warnings: audioWarnings }) => {
    const transcripts = await transcriptsOf(input, duration);
    const warnings = [...audioWarnings];
    const all: Placed[] = [];
    const words: Interval[] = [];
    const addWord = (word: Interval): void => {
      const last = words.at(-1);
      if (last?.text === '' && word.text === '') last.end = word.end;
      else words.push(word);
    };
    const tiers = new CheckedTiers(input.tiers ?? { words: [], phones: [], end: duration }, await lexiconOf(input));
    const stretches = tiers.widen(
      transcripts.map(({ stretch }) => stretch),
      duration,
    );
    const utterances: CheckedAlignment[] = [];
    let mismatch = false;
    let kept = 0;
    for (const [index, stretch] of stretches.entries()) {
      const onProgress = (fraction: number): void => progress((index + fraction) / transcripts.length);
      const shared = isAcoustic(model) ? PosteriorCache.around(source, model, stretch) : undefined;
      const alignPiece: Aligner = (transcript, piece) =>
        align(source, transcript, piece, model, {
          fit: input.fit && unpackConstant(input.fit),
          allSaid: input.allSaid,
          cache: piece.start > stretch.start || piece.end < stretch.end ? shared : undefined,
          progress: (fraction) =>
            onProgress(
              (piece.start + fraction * (piece.end - piece.start) - stretch.start) / (stretch.end - stretch.start),
            ),
        });
      const aligner = input.allSaid ? insisting(alignPiece) : alignPiece;
      const found = await tiers.align(transcripts[index].transcript, stretch, aligner);
      utterances.push(found);
      const previous = all.at(-1);
      if (previous && previous.end < stretch.start) {
        all.push({ start: previous.end, end: stretch.start, confidence: previous.confidence });
        addWord({ start: previous.end, end: stretch.start, text: '' });
      }
      for (const item of found.placed)
        all.push({ ...item, confidence: Math.min(item.confidence, found.mismatch ? MISMATCH_CONFIDENCE : 1) });
      found.words.forEach(addWord);
      kept += found.overrulings.length + found.ownPhones;
      for (const { start, typed, text } of input.language === undefined ? [] : found.overrulings)
        warnings.push(
          `${name}, at ${start.toFixed(2)} s: kept your ${typed ? `"${typed}"` : 'blank'}, where the text has ${text ? `"${text}"` : 'no word'}.`,
        );
      if (found.mismatch) {
        const place = transcripts.length > 1 ? `${name}, from ${stretch.start.toFixed(2)} s` : name;
        warnings.push(
          `${place}: the transcript does not seem to match the recording. Check that it is the right one, and the language.`,
        );
      }
      mismatch ||= found.mismatch;
      if (index + 1 < transcripts.length) onProgress(1);
    }
    const isPhones = [undefined, PHONETIC].includes(input.language);
    warnings.push(...unknownWarning(name, transcripts, isPhones));
    const mayBeForeign = isAcoustic(model) && !isPhones && !input.allSaid;
    const likelier = mayBeForeign ? await likelierLanguage(source, utterances, model) : undefined;
    const language = likelier === input.language?.split('-')[0] ? undefined : likelier;
    if (language)
      warnings.push(`${name}: the words sound more like ${languageName(language)}. Check the language that you chose.`);
    const placed = joinPauses(all);
    const broad = { phones: phoneIntervals(placed), confidence: placed.slice(1).map(({ confidence }) => confidence) };
    const isNarrow = input.narrow ?? staysNarrow(input, transcripts);
    return {
      words: input.language === undefined ? [] : words,
      ...(isNarrow
        ? withStopsSplit(
            broad,
            narrowStops(source, broad.phones, networkFor(input), () => progress(1)),
          )
        : broad),
      guessed: [...new Set(transcripts.flatMap((pronounced) => pronounced.guessed))],
      warnings,
      mismatch,
      kept,
      duration,
      doubts: wordedDoubts(utterances, language),
      unsaid: utterances.flatMap(unsaidIntervals),
    };
  });
}
