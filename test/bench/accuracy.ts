// The figures of docs/methods.md, by `juncture compare` on the held-out speech:
//   node test/bench/accuracy.ts [METHOD...] [PAPER...]
import { percent } from '../../core/percent.ts';
import { methodsOf, PAPER_NAMES, PAPERS } from '../../core/scoring/papers.ts';
import { METHODS, methodNamed } from '../../core/segmenters/registry.ts';
import { hasShared, type SpeechSet, sharedPath } from '../support/shared.ts';
import { badLocationsInGlides } from '../support/trials.ts';
import { compare } from './command.ts';

if (!hasShared) throw new Error('The labelled speech was not found. JUNCTURE_DATA can name its folder.');

const isWanted = (name: string) => process.argv.length === 2 || process.argv.includes(name);
const row = (cells: string[]) => console.log(`| ${cells.join(' | ')} |`);
/** Closures and releases are apart wherever the reference has them. */
const corpus = (set: SpeechSet) => [
  sharedPath('speech', set, 'dev'),
  ...(set === 'wordlists' ? [] : ['--tier', 'segments', '--narrow']),
];

const methods = METHODS.map(({ name }) => name).filter(isWanted);
if (methods.length > 0) {
  const resultsOn = (set: SpeechSet, ...more: string[]) =>
    JSON.parse(compare(...corpus(set), '--method', ...methods, ...more, '--json')).results;
  const results = [
    resultsOn('english', '--noise', 'white', '--snr', '10'),
    resultsOn('german'),
    resultsOn('wordlists'),
  ].flat();
  row(['Strict F1', 'English', 'In white noise, 10 dB', 'German', 'Word lists']);
  row(['---', '--:', '--:', '--:', '--:']);
  for (const name of methods)
    row([name, ...results.filter(({ method }) => method === name).map(({ f1 }) => percent(f1))]);
}

/** The runs that say why a paper's claim holds or fails. */
const PROBES = {
  almpanidis: [
    '--paper almpanidis --preset tuned --noise white --snr 10',
    '--method distbic disttic distbic-gamma distbicc-gamma distabf2-gamma --preset paper --sweep passes=0,1,10 --json',
  ],
  cherniz: [],
  makowski: [
    '--method brandt --preset paper --sweep threshold=84,150,200',
    '--method schur --sweep slowThreshold=1.5,1.999 --sweep errorThreshold=0.3,5',
  ],
  cho: [],
};
for (const paper of PAPER_NAMES.filter(isWanted))
  for (const flags of [`--paper ${paper}`, ...PROBES[paper]]) {
    const printed = compare(...corpus('english'), ...flags.split(' '));
    console.log(`\n$ juncture compare ${flags}\n`);
    if (!flags.endsWith('--json')) console.log(printed);
    else
      for (const { method, settings, proposed } of JSON.parse(printed).results)
        console.log(method, settings, `proposes ${proposed}`);
  }

if (isWanted('cho')) {
  row(['Bad locations between synthetic vowels', 'Glides of 30 ms', 'Of 60 ms']);
  row(['---', '--:', '--:']);
  for (const method of methodsOf(PAPERS.cho).map(methodNamed))
    row([
      method.name,
      percent(await badLocationsInGlides(method, 0.03)),
      percent(await badLocationsInGlides(method, 0.06)),
    ]);
}
