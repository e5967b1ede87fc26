import { alignNeural } from '../../../core/aligners/neural/aligner.ts';
import { addExamples, type CorpusFit } from '../../../core/aligners/neural/corpus-fit.ts';
import { FRAME_SECONDS } from '../../../core/neural/input.ts';
import { TICKS_PER_FRAME } from '../../../core/neural/outputs.ts';
import { type AlignInput, modelFor, scriptsOf } from './align-input.ts';
import { withOwnSpeech } from './own-speech.ts';
import { speakerChannel } from './speaker-channel.ts';

/** Aligns about the first `seconds` of a recording's utterances, and returns what that shows of its phones. */
export default async function fitPhones(input: AlignInput & { seconds: number }): Promise<CorpusFit[]> {
  const model = modelFor(input);
  if (model.method !== 'neural') return [];
  return withOwnSpeech({ ...input, channel: await speakerChannel(input) }, async ({ source, duration }) => {
    const fits: CorpusFit[] = [];
    let seconds = 0;
    const satisfied = (): boolean => seconds >= input.seconds;
    for (const { script, stretch } of await scriptsOf(input, duration)) {
      if (satisfied()) break;
      if (script.length === 0) continue;
      const fit: CorpusFit = new Map();
      const { mismatch } = alignNeural(source, script, stretch, model, {
        satisfied,
        observe(evidence, refined) {
          addExamples(fit, evidence, refined);
          seconds += (refined[refined.length - 1].end / TICKS_PER_FRAME) * FRAME_SECONDS;
        },
      });
      if (!mismatch) fits.push(fit);
    }
    return fits;
  });
}
