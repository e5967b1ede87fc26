// Plays a user who corrects the first 20 words of each language to the reference, and learns from them.
//   node test/bench/learning.ts                                   the bundled model, on dev
//   node test/bench/learning.ts --accurate                        both networks, on the word lists of dev
//   node test/bench/learning.ts held-out.model [SETTING=VALUE...]  on the languages held out of train

import { heldOutSpeech } from '../../build/training/speech.ts';
import { sourceOf } from '../../core/audio/signal.ts';
import { mean } from '../../core/dsp/statistics.ts';
import { FINE_TUNING } from '../../core/learning/fine-tune.ts';
import { type Model, neuralModelOf } from '../../core/neural/model-file.ts';
import { countMatches, type MatchCounts, strictScores } from '../../core/scoring/matching.ts';
import { segmentNeural } from '../../core/segmenters/neural.ts';
import { blocksUnder } from '../../core/whisper/guide-blocks.ts';
import { loadModel, readModelFile } from '../../main/files/model.ts';
import { guidedSource, modelHearing } from '../../main/operations/accurate/guided.ts';
import { storedEncoder } from '../../main/operations/accurate/job.ts';
import { makeGuides } from '../../main/operations/accurate/tasks.ts';
import { adaptModel as learn } from '../../main/operations/learn/tasks.ts';
import { innerTimes, percent, tierOf } from '../support/alignment.ts';
import { readSignal, type SpeechSet, speechSet, type Utterance } from '../support/shared.ts';
import { proposedTimes } from '../support/trials.ts';
import { TITLES } from './command.ts';
import { hardware } from './cost.ts';
import { publish } from './page.ts';

const WORDS = 20;
const SENTENCES = 3;
const accurate = process.argv[2] === '--accurate' ? { encoder: await storedEncoder() } : undefined;
const [modelPath, ...settings] = process.argv.slice(accurate ? 3 : 2);
const base = modelPath ? readModelFile(modelPath).bytes : undefined;
const baseModel = loadModel(base);
for (const [name, value] of settings.map((setting) => setting.split('=')))
  Object.assign(FINE_TUNING, { [name]: Number(value) });

const speech = (set: SpeechSet) => (modelPath ? heldOutSpeech(set) : speechSet(set, 'dev'));
const groups = (set: SpeechSet) => [...Map.groupBy(speech(set), ({ group }) => group)];
const f1 = (counts: MatchCounts[]) => strictScores(counts).f1;

async function score(model: Model, utterances: Utterance[]): Promise<MatchCounts[]> {
  const counts = [];
  for (const utterance of utterances) {
    const sound = sourceOf(await readSignal(utterance.audioPath));
    const audio = { audioPath: utterance.audioPath };
    if (accurate)
      await makeGuides({ ...accurate, requests: [{ audio, blocks: blocksUnder(sound, [{}]) }] }, () => undefined);
    const source = guidedSource({ ...audio, accurate }, sound, [{}]);
    const found = segmentNeural(source, {}, modelHearing(source, neuralModelOf(model)));
    counts.push(countMatches(innerTimes(tierOf(utterance)), proposedTimes(found)));
  }
  return counts;
}

const learnings: { better: boolean; seconds: number }[] = [];

/** The model that the user ends up with: the adapted one only if it tests better. */
async function learnFrom(utterances: Utterance[]) {
  const examples = utterances.map((utterance) => ({
    audioPath: utterance.audioPath,
    spans: [{ start: 0, end: utterance.annotation.end, intervals: tierOf(utterance), labelled: true }],
  }));
  const began = performance.now();
  // Scoring has the encoder hear the words, which a pool would see to.
  if (accurate) await score(baseModel, utterances);
  const { model, better } = await learn({ examples, base, accurate }, () => undefined);
  const seconds = (performance.now() - began) / 1000;
  learnings.push({ better, seconds });
  return { model: better ? loadModel(model) : baseModel, better, seconds };
}

const english = speech('english');
const englishBefore = f1(await score(baseModel, english));
const englishAfter: number[] = [];
for (const [set, count] of [
  ['wordlists', WORDS],
  ['english', SENTENCES],
  ['german', SENTENCES],
] as const) {
  if ((accurate || settings.length > 0) && set !== 'wordlists') break;
  const [before, after]: MatchCounts[][] = [[], []];
  for (const [group, utterances] of groups(set)) {
    const { model, better, seconds } = await learnFrom(utterances.slice(0, count));
    const own = [await score(baseModel, utterances.slice(count)), await score(model, utterances.slice(count))];
    before.push(...own[0]);
    after.push(...own[1]);
    if (set === 'wordlists') englishAfter.push(f1(await score(model, english)));
    console.log(
      `  ${group}: ${own.map(f1).map(percent).join(' to ')}${better ? '' : ' (not adopted)'}, ${seconds.toFixed(1)} s`,
    );
  }
  const gone = 1 - (1 - f1(after)) / (1 - f1(before));
  const row = [
    `${count} ${set === 'wordlists' ? 'words of each language' : `sentences of each ${TITLES[set]} speaker`}`,
    accurate ? '`--accurate`' : 'Default',
    `${learnings.filter(({ better }) => better).length} of ${learnings.length}`,
    ...[f1(before), f1(after), gone].map(percent),
    Math.max(...learnings.splice(0).map(({ seconds }) => seconds)).toFixed(0),
    set === 'wordlists' ? percent(mean(englishAfter) - englishBefore) : '',
  ];
  const head = [
    'Learning from',
    'Model',
    'Adopted',
    'F1 before',
    'After',
    '% of errors gone',
    'Longest, s',
    'Change in English',
  ];
  publish('learning', head, [row], { labels: 2, isUsual: !modelPath && settings.length === 0 });
}
console.log(hardware());
