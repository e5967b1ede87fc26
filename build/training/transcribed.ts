// Speech that has only a transcript, labelled by the model that is being trained.
import { networkModel } from '../../core/aligners/neural/network-model.ts';
import { alignBySearch } from '../../core/aligners/search/aligner.ts';
import type { PronouncedWord } from '../../core/aligners/transcript.ts';
import { pronouncePhones, pronounceText } from '../../core/aligners/transcript-to-phones.ts';
import type { Span } from '../../core/annotation/tier.ts';
import { type SignalSource, sourceOf } from '../../core/audio/signal.ts';
import { type ClipPhone, classesOf, type LabelledClip } from '../../core/learning/labelled-clip.ts';
import { SAMPLE_RATE } from '../../core/neural/input.ts';
import type { NeuralModel } from '../../core/neural/model-file.ts';
import { Lexicon } from '../../core/phones/lexicon.ts';
import { readSignal, type TranscribedSet, transcribedSet } from '../../test/support/shared.ts';
import { excerpt } from './splicing.ts';

export interface TranscribedClip {
  samples: Float32Array;
  transcript: PronouncedWord[];
}

/** The phones beside a boundary that is less sure than this are not learned from. */
const LEAST_CONFIDENCE = 0.25;
/** Nor is a clip that loses more than this share of its phones so. */
const MOST_UNSURE = 0.6;
const PAUSE_SECONDS = 0.4;
const MARGIN_SECONDS = 0.15;
/** An affricate or a letter, with its diacritics. */
const IPA_PHONE = /(?:pf|kx|\p{L}\u0361\p{L}|[\p{Ll}\p{Lo}])[\p{M}\p{Lm}]*/gu;

/** The utterances of every `shards`th recording of a set's `train` folder, from number `shard` on. */
export async function readTranscribed(set: TranscribedSet, shard: number, shards: number): Promise<TranscribedClip[]> {
  const english = new Lexicon('en');
  const clips: TranscribedClip[] = [];
  for (const { audioPath, speakers } of transcribedSet(set, 'train').filter((_, index) => index % shards === shard)) {
    for (const [channel, utterances] of speakers.entries()) {
      const { samples } = await readSignal(audioPath, SAMPLE_RATE, channel);
      // The utterances of the calls are cut close.
      const margin = set === 'calls' ? MARGIN_SECONDS : 0;
      for (const { start, end, text } of utterances) {
        const { transcript } =
          set === 'tusom' ? pronouncePhones(text.match(IPA_PHONE) ?? [], 'ipa') : await pronounceText(text, english);
        const [from, to] = [start - margin, end + margin].map((time) => Math.max(0, Math.round(time * SAMPLE_RATE)));
        if (transcript.length > 0) clips.push({ samples: samples.subarray(from, to), transcript });
      }
    }
  }
  return clips;
}

/** The phones that the model is sure of, and where the speech lies with a pause around it, if the model can align it. */
export function surePhones(
  source: SignalSource,
  transcript: PronouncedWord[],
  model: NeuralModel,
): (Span & { phones: ClipPhone[] }) | undefined {
  const span = { start: 0, end: source.length / SAMPLE_RATE };
  const { placed, mismatch } = alignBySearch(source, transcript, span, networkModel(model));
  const isSure = (index: number): boolean =>
    index === 0 || index === placed.length || placed[index].confidence >= LEAST_CONFIDENCE;
  const sure = placed.filter((_, index) => isSure(index) && isSure(index + 1));
  const spoken = placed.filter(({ phone }) => phone);
  if (mismatch || sure.length < (1 - MOST_UNSURE) * placed.length) return undefined;
  return {
    start: spoken[0].start - PAUSE_SECONDS,
    end: spoken[spoken.length - 1].end + PAUSE_SECONDS,
    phones: sure.map(({ start, end, phone }) => ({ start, end, classes: classesOf(phone?.ipa ?? '', 'ipa') })),
  };
}

/** The clips that the model can align, with the phones that it is sure of. */
export function modelLabelled(clips: readonly TranscribedClip[], model: NeuralModel): LabelledClip[] {
  return clips.flatMap(({ samples, transcript }) => {
    const sure = surePhones(sourceOf({ samples, sampleRate: SAMPLE_RATE }), transcript, model);
    return sure ? excerpt({ samples, phones: sure.phones }, sure.start, sure.end) : [];
  });
}
