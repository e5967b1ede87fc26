// Chooses the costs of the neural aligner's search, on scenes made of the speech that is held out of training.
//   node test/bench/search-settings.ts held-out.model [SETTING=VALUE,VALUE,... ...]
import { alignNeural } from '../../core/aligners/neural/aligner.ts';
import { TUNING } from '../../core/aligners/neural/tuning.ts';
import { joinPauses, type Placed, phoneIntervals, wordIntervals } from '../../core/aligners/script.ts';
import { scriptOf } from '../../core/aligners/transcript-to-phones.ts';
import { sourceOf } from '../../core/audio/signal.ts';
import { mean } from '../../core/dsp/statistics.ts';
import { neuralModelOf } from '../../core/neural/model-file.ts';
import { strictScores } from '../../core/scoring/matching.ts';
import { readModelFile } from '../../main/files/model.ts';
import { matchTiers, percent, spoken } from '../support/alignment.ts';
import { heardOnce } from '../support/hearing.ts';
import { isCovered, isSqueezed, placings } from '../support/scenes.ts';
import { tuneSettings } from '../support/settings.ts';
import { durationOf } from '../support/synthetic-speech.ts';
import { tuningScenes } from './tuning-scenes.ts';

const [modelPath, ...trials] = process.argv.slice(2);
const model = neuralModelOf(readModelFile(modelPath).model);
const cases = [];
for (const scene of await tuningScenes()) {
  const source = sourceOf(scene.signal);
  cases.push({
    ...scene,
    source,
    hear: heardOnce(source, model),
    script: (await scriptOf(scene.text, scene.lexicon)).script,
  });
}

const share = (flags: boolean[]) => mean(flags.map(Number));

/** The slivers of unsaid words are no boundaries. */
const withoutUnsaid = (placed: Placed[]) => placed.filter(({ unsaid }) => !unsaid);

function scoreScene({ name, signal, source, script, hear, phones, words, unsaid }: (typeof cases)[number]) {
  const { placed, doubts } = alignNeural(source, script, { start: 0, end: durationOf(signal) }, model, { hear });
  const aligned = spoken(wordIntervals(placed, script));
  const said = aligned.filter((_, i) => !unsaid?.has(i));
  const found = placings(words, said);
  const covered = (some: typeof found) => some.flatMap(({ nearest }) => (nearest ? isCovered(nearest, doubts) : []));
  const result = {
    f1: strictScores([matchTiers(phones, phoneIntervals(joinPauses(withoutUnsaid(placed))))]).f1,
    inPlace: found.map(({ inPlace }) => inPlace),
    squeezed: said.map(isSqueezed),
    unsaid: aligned.filter((_, i) => unsaid?.has(i)).map(isSqueezed),
    far: covered(found.filter(({ seconds }) => seconds > 0.3)),
    right: covered(found.filter(({ inPlace }) => inPlace)),
  };
  if (trials.length === 0) console.log(`${name.padEnd(22)} ${line([result])}, ${doubts.length} doubts`);
  return result;
}

function line(results: ReturnType<typeof scoreScene>[]): string {
  const pooled = (key: 'inPlace' | 'squeezed' | 'unsaid' | 'far' | 'right') => results.flatMap((result) => result[key]);
  const of = (key: Parameters<typeof pooled>[0]) => percent(share(pooled(key)));
  return `F1 ${(100 * mean(results.map(({ f1 }) => f1))).toFixed(2)}, in place ${of('inPlace')}, squeezed ${of('squeezed')}, unsaid found ${of('unsaid')}, doubted: ${of('far')} of ${pooled('far').length} far off, ${of('right')} of the right`;
}

tuneSettings(TUNING, trials, (label) => {
  const results = cases.map(scoreScene);
  console.log(`${label}: ${line(results)}`);
  const unsaid = results.filter((result) => result.unsaid.length > 0).map((result) => share(result.unsaid));
  return (
    mean(results.map(({ f1, squeezed }) => f1 - 2 * share(squeezed))) +
    share(results.flatMap(({ inPlace }) => inPlace)) +
    0.1 * mean(unsaid)
  );
});
