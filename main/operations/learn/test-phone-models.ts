import { alwaysSet } from '../../../core/aligners/hmm/corpus.ts';
import { InputError } from '../../../core/errors.ts';
import { shareWithin, WITHIN_MS } from '../../../core/scoring/alignment.ts';
import { type WithinTest, withinTest } from '../../../core/scoring/within.ts';
import type { Pool } from '../../workers/pool.ts';
import { eachForced, type PhoneModelSettings, type Trained, vsmsfAt } from './phone-models.ts';
import type { LabelledSpeech, PackedExample } from './read-examples.task.ts';

export interface PhoneModelTest {
  boundaries: number;
  /** For each set, its share of them within each of `WITHIN_MS`. */
  shares: number[][];
  vsmsf?: {
    /** The same for the model as it is written. */
    shares: number[];
    /** At each tolerance, VSMSF as mapped at that tolerance against the set that is best over the training speech. */
    tests: WithinTest[];
  };
}

/** The test of Mporas, Ganchev and Fakotakis. `groupOf` names what its t-test pairs by: a recording, or a speaker. */
export async function testPhoneModels(
  pool: Pool,
  speech: LabelledSpeech,
  { model, sets, tally }: Trained,
  settings: PhoneModelSettings,
  groupOf: (example: PackedExample) => string,
): Promise<PhoneModelTest> {
  const vsmsf = tally ? [settings.toleranceMs, ...WITHIN_MS].map((ms) => vsmsfAt(ms, sets, tally, settings.paper)) : [];
  const mappings = [
    ...sets.map((_, set) => alwaysSet(set)),
    ...vsmsf.map((one) => one.choices.map((choice) => sets.indexOf(one.sets[choice]))),
  ];
  const groups = new Map<string, number[][]>();
  await eachForced(pool, speech, { sets, mappings }, settings, (errors, example) => {
    if (errors[0].length === 0) return;
    const group = groups.get(groupOf(example)) ?? mappings.map((): number[] => []);
    groups.set(groupOf(example), group);
    for (const [system, own] of errors.entries()) for (const { seconds } of own) group[system].push(seconds);
  });
  if (groups.size === 0) throw new InputError('There are no labelled boundaries to test on.');
  const inOrder = [...groups].sort(([a], [b]) => (a < b ? -1 : 1));
  const bySystem = mappings.map((_, system) => inOrder.map(([, group]) => group[system]));
  const shares = bySystem.map((own) => own.flat()).map((errors) => WITHIN_MS.map((ms) => shareWithin(errors, ms)));
  const single = { boundaries: bySystem[0].flat().length, shares: shares.slice(0, sets.length) };
  if (model.method === 'hmm') return single;
  const baseline = bySystem[sets.indexOf(model.sets[0])];
  const tests = WITHIN_MS.map((ms, i) => withinTest(bySystem[sets.length + 1 + i], baseline, ms));
  return { ...single, vsmsf: { shares: shares[sets.length], tests } };
}
