import { type Signal, sourceOf } from '../../core/audio/signal.ts';
import { withNoise } from '../../core/dsp/noise.ts';

export { babbleNoise, whiteNoise } from '../../core/dsp/noise.ts';

export function addNoise(signal: Signal, noise: Float32Array, snrDb: number): Signal {
  const noisy = withNoise(sourceOf(signal), sourceOf({ ...signal, samples: noise }), snrDb);
  return { ...signal, samples: noisy.read(0, noisy.length) };
}
