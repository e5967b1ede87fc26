// How many of the words that are far out of place the doubts cover, in word lists of the languages held out of training.
// Each list is aligned many times, with another fifth of its words missing from the text.
//   node test/bench/field-doubts.ts held-out.model [held-out-second.model] [SETTING=VALUE,VALUE,... ...]

import { networkModel } from '../../core/aligners/neural/network-model.ts';
import { alignBySearch } from '../../core/aligners/search/aligner.ts';
import { percent } from '../../core/percent.ts';
import { remembering, tuned } from '../support/settings.ts';
import { durationOf } from '../support/synthetic-speech.ts';
import { heardSource, heldOutModel, otherArguments } from './held-out.ts';
import { publish } from './page.ts';
import { caseOf, line, scoreScene, share } from './scene-scores.ts';
import { fieldScenes } from './tuning-scenes.ts';

const TEXTS = 5;

const cases = [];
for (const scenes of await fieldScenes(TEXTS)) {
  const source = await heardSource(scenes[0].signal);
  for (const scene of scenes) cases.push({ ...(await caseOf(scene)), source });
}

tuned(remembering(networkModel(heldOutModel)), otherArguments, (model, label) => {
  const results = cases.map((one) => ({
    name: one.name,
    ...scoreScene(one, alignBySearch(one.source, one.transcript, { start: 0, end: durationOf(one.signal) }, model)),
  }));
  const rows = [...Map.groupBy(results, ({ name }) => name)].map(([name, own]) => {
    const [inPlace, far, right] = ['inPlace', 'far', 'right'].map((key) => own.flatMap((result) => result[key]));
    const [list, mode] = [
      name === 'field' ? 'As recorded' : 'In a noisy room',
      heldOutModel.second ? '`--accurate`' : 'Default',
    ];
    return [list, mode, percent(share(inPlace)), far.length, percent(share(far)), percent(share(right))];
  });
  const head = [
    'List',
    'Model',
    '% of words in place',
    'Words far off',
    'Of those, % doubted',
    '% doubted of those in place',
  ];
  publish('field doubts', head, rows, { labels: 2, isUsual: otherArguments.length === 0 });
  console.log(`${label}: ${line(results)}`);
  return share(results.flatMap(({ far }) => far)) - 10 * share(results.flatMap(({ right }) => right));
});
