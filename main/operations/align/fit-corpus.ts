import { type CorpusFit, mergeFits } from '../../../core/aligners/neural/corpus-fit.ts';
import { evenSample } from '../../../core/dsp/statistics.ts';
import { eachAtOnce } from '../../workers/each.ts';
import { packConstant } from '../../workers/packed.ts';
import type { Pool, RunOptions } from '../../workers/pool.ts';
import type { AlignInput } from './align-input.ts';
import { fitPhonesTask } from './tasks.ts';

/** The fit is made from a bounded sample, so that its cost does not grow with the corpus. */
const SAMPLE = { recordings: 80, seconds: 120 };
/** The sample is taken in even rounds, until it holds this many phones. */
const ROUNDS = 5;
const ENOUGH_PHONES = 900;
/** With fewer phones than this, fitted models would only repeat the first alignment. */
const LEAST_PHONES = 100;

/**
 * Fits phone models to a corpus, from an even sample of its recordings. The result depends only on `recordings` and
 * their order, so every shard of a run gets the same. Recordings that cannot be aligned are passed over here, to be
 * reported when their turn comes.
 */
export async function fitCorpus<Recording>(
  pool: Pool,
  recordings: readonly Recording[],
  inputsOf: (recording: Recording) => Promise<AlignInput[]> | AlignInput[],
  { signal, onProgress }: RunOptions = {},
): Promise<AlignInput['fit']> {
  const sample = evenSample(recordings, SAMPLE.recordings);
  const fits: CorpusFit[][] = sample.map(() => []);
  const fitOne = async (recording: Recording, index: number): Promise<void> => {
    const inputs = await inputsOf(recording);
    for (const input of inputs) {
      const seconds = SAMPLE.seconds / sample.length / inputs.length;
      fits[index].push(...(await pool.run(fitPhonesTask, { ...input, seconds }, { signal })));
    }
  };
  const phones = (): number =>
    fits
      .flat()
      .flatMap((fit) => [...fit.values()])
      .reduce((sum, { examples }) => sum + examples, 0);
  for (let round = 0; round < ROUNDS && phones() < ENOUGH_PHONES; round++) {
    const indices = [...sample.keys()].filter((index) => index % ROUNDS === round);
    await eachAtOnce(indices, 2 * pool.threads, (index) => fitOne(sample[index], index).catch(() => undefined), signal);
    onProgress?.((round + 1) / ROUNDS);
  }
  return phones() >= LEAST_PHONES ? packConstant(mergeFits(fits.flat())) : undefined;
}
