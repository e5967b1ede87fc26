import type { SignalSource } from '../../audio/signal.ts';
import { FRAME_SECONDS } from '../../neural/input.ts';
import type { NeuralModel } from '../../neural/model-file.ts';
import { CLASS_SOUNDS, CLASS_SYMBOLS, OUTPUT, PARTS, SILENCE, stateOf, TICKS_PER_FRAME } from '../../neural/outputs.ts';
import type { NetworkOutput } from '../../neural/run-network.ts';
import { frameCount, NETWORK_FRAMES, runNetwork } from '../../neural/run-network.ts';
import type { AcousticModel, ClassOutputs, FrameScores } from '../search/acoustic-model.ts';
import { USUAL_TUNING } from '../search/tuning.ts';
import { mixtureScorer } from './class-mixture.ts';
import { cepstraOfInput } from './fit-features.ts';

function outputsOf(soundClass: number, states: number): ClassOutputs {
  return {
    states: Array.from({ length: states }, (_, part) => OUTPUT.state + stateOf(soundClass, part)),
    ends: OUTPUT.before + soundClass,
    begins: OUTPUT.after + soundClass,
  };
}

function scoresOf({ firstFrame, frames, input, output: shared, dissent }: NetworkOutput): FrameScores {
  const output = shared.slice();
  const [boundary, narrow] = [OUTPUT.boundary, OUTPUT.narrow].map((head) => {
    const logits = new Float32Array(frames * TICKS_PER_FRAME);
    for (let tick = 0; tick < logits.length; tick++)
      logits[tick] = output[Math.floor(tick / TICKS_PER_FRAME) * OUTPUT.width + head + (tick % TICKS_PER_FRAME)];
    return logits;
  });
  return {
    firstFrame,
    boundary,
    narrow,
    dissent,
    expected: mixtureScorer.expectedLog(output),
    cepstra: cepstraOfInput(input),
    logMixture: (mixture, floor) => mixtureScorer.logMixture(output, mixture, floor),
  };
}

const made = new WeakMap<NeuralModel, AcousticModel>();

/** The small network, bundled or learned, as the search sees it. Its source is at 16 kHz. */
export function networkModel(network: NeuralModel): AcousticModel {
  const model: AcousticModel = made.get(network) ?? {
    frameSeconds: FRAME_SECONDS,
    statesPerPhone: PARTS,
    classes: CLASS_SYMBOLS.map((ipa, i) => ({
      ipa,
      sound: CLASS_SOUNDS[i],
      seconds: network.classSeconds[i],
      ...outputsOf(i, PARTS),
    })),
    silence: outputsOf(SILENCE, 1),
    tuning: USUAL_TUNING,
    calibration: network.calibration,
    blockFrames: NETWORK_FRAMES,
    frameCount,
    *posteriors(source: SignalSource, from: number, to: number): Generator<FrameScores> {
      for (const output of runNetwork(source, network, from, to)) yield scoresOf(output);
    },
  };
  made.set(network, model);
  return model;
}
