// Chooses the costs of the neural aligner's search, on scenes made of the speech that is held out of training.
//   node test/bench/search-settings.ts held-out.model [SETTING=VALUE,VALUE,... ...]

import { networkModel } from '../../core/aligners/neural/network-model.ts';
import { alignBySearch } from '../../core/aligners/search/aligner.ts';
import { mean } from '../../core/dsp/statistics.ts';
import { neuralModelOf } from '../../core/neural/model-file.ts';
import { readModelFile } from '../../main/files/model.ts';
import { remembering, tuned } from '../support/settings.ts';
import { durationOf } from '../support/synthetic-speech.ts';
import { caseOf, line, scoreScene, share } from './scene-scores.ts';
import { tuningScenes } from './tuning-scenes.ts';

const [modelPath, ...trials] = process.argv.slice(2);
const given = remembering(networkModel(neuralModelOf(readModelFile(modelPath).model)));
const cases = await Promise.all((await tuningScenes()).map(caseOf));

tuned(given, trials, (model, label) => {
  const results = cases.map((one) => {
    const found = alignBySearch(one.source, one.transcript, { start: 0, end: durationOf(one.signal) }, model);
    const result = scoreScene(one, found);
    if (trials.length === 0) console.log(`${one.name.padEnd(22)} ${line([result])}, ${found.doubts.length} doubts`);
    return result;
  });
  console.log(`${label}: ${line(results)}`);
  const unsaid = results.filter((result) => result.unsaid.length > 0).map((result) => share(result.unsaid));
  return (
    mean(results.map(({ f1, squeezed }) => f1 - 2 * share(squeezed))) +
    share(results.flatMap(({ inPlace }) => inPlace)) +
    0.1 * mean(unsaid)
  );
});
