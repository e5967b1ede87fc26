// The methods that need no transcript, and their papers' experiments, by `juncture compare` on the held-out speech:
//   node test/bench/accuracy.ts [METHOD...] [PAPER...]
import { percent } from '../../core/percent.ts';
import { methodsOf, PAPERS } from '../../core/scoring/papers.ts';
import { METHODS, methodNamed } from '../../core/segmenters/registry.ts';
import { hasShared, type SpeechSet, sharedPath } from '../support/shared.ts';
import { badLocationsInGlides } from '../support/trials.ts';
import { compare, isAsked } from './command.ts';
import { publish } from './page.ts';

if (!hasShared) throw new Error('The labelled speech was not found. JUNCTURE_DATA can name its folder.');

/** Closures and releases are apart wherever the reference has them. */
const corpus = (set: SpeechSet) => [
  sharedPath('speech', set, 'dev'),
  ...(set === 'wordlists' ? [] : ['--tier', 'segments', '--narrow']),
];

const run = (set: SpeechSet, flags: string) => JSON.parse(compare(...corpus(set), ...flags.split(' '), '--json'));
const code = (name: string) => `\`${name}\``;

const methods = METHODS.map(({ name }) => name).filter(isAsked);
if (methods.length > 0) {
  const flags = `--method ${methods.join(' ')}`;
  const runs = [run('english', `${flags} --noise white --snr 10`), run('german', flags), run('wordlists', flags)];
  const results = runs.flatMap((each) => each.results);
  const [english, ...others] = runs.map(({ blindF1 }) => percent(blindF1));
  publish(
    'methods',
    ['Strict F1', 'English', 'In white noise at 10 dB', 'German', 'Word lists'],
    [
      ...methods.map((name) => [
        code(name),
        ...results.filter(({ method }) => method === name).map(({ f1 }) => percent(f1)),
      ]),
      ['A boundary every 40 ms', english, english, ...others],
    ],
  );
}

/** Of the clean English speech with the papers' own settings, by method. */
function asPublished(names: string[], more = '') {
  const { results } = run('english', `--method ${names.join(' ')} --preset paper${more}`);
  return (name: string) => results.filter(({ method }) => method === name);
}

if (isAsked('almpanidis')) {
  const published = {
    'distabf2-gamma': 76.4,
    'distbicc-gamma': 72.9,
    dcf: 71.5,
    'distbic-gamma': 70.7,
    distbic: 68.6,
    disttic: 68.0,
    svf: 67.8,
  };
  const names = Object.keys(published);
  const [of, untested] = [
    asPublished(names),
    asPublished(
      names.filter((name) => name.startsWith('dist')),
      ' --sweep passes=0',
    ),
  ];
  publish(
    'almpanidis',
    ['Method', 'Mean F1, published', 'Here', '% of candidates rejected'],
    names.map((name) => {
      const [[own], [all]] = [of(name), untested(name)];
      return [
        code(name),
        published[name].toFixed(1),
        percent(own.averages.f1),
        all ? percent(1 - own.proposed / all.proposed) : '',
      ];
    }),
  );
}

if (isAsked('cherniz')) {
  const published = { cmd: '94.6, 11.2', jump: '90.4, 12.0', 'jump-cmd': '91.5, 9.8' };
  const of = asPublished(Object.keys(published), ' --sweep fittingFrames=3 --sweep threshold=0.05,0.01');
  const at = (name: string, beta: number) => of(name).find(({ settings }) => settings.threshold === beta);
  publish(
    'cherniz',
    ['Method', 'PC and PI at β = 0.05, published', 'Here', 'Here at β = 0.01'],
    Object.entries(published).map(([name, theirs]) => [
      code(name),
      theirs,
      ...[0.05, 0.01].map((beta) => [at(name, beta).correct, at(name, beta).inserted].map(percent).join(', ')),
    ]),
  );
}

if (isAsked('makowski')) {
  const brandtAt = (threshold: number) => asPublished(['brandt'], ` --sweep threshold=${threshold}`)('brandt')[0];
  const scores = ({ ratings }) => [ratings.redundant, ratings.equation41].map(percent).join(', ');
  publish(
    'makowski',
    ['Method', 'P_R and P_U, published', 'Here'],
    [
      ['`schur`', '2.0, 48.8', scores(asPublished(['schur'])('schur')[0])],
      ['`brandt`, Θ = 43', '2.0, 69.1', scores(brandtAt(43))],
      ['`brandt`, Θ = 150', '', scores(brandtAt(150))],
    ],
  );
}

if (isAsked('cho')) {
  const published = { divergence: 23.7, 'forward-backward': 14.8, 'three-ar': 4.1 };
  const of = asPublished(methodsOf(PAPERS.cho));
  const rows = [];
  for (const [name, theirs] of Object.entries(published)) {
    const [{ badLocations, omissions, reference, f1 }] = of(name);
    const glides = [
      await badLocationsInGlides(methodNamed(name), 0.03),
      await badLocationsInGlides(methodNamed(name), 0.06),
    ];
    rows.push([code(name), theirs, ...[badLocations / reference, ...glides, omissions / reference, f1].map(percent)]);
  }
  publish(
    'cho',
    ['Method', '% badly located, published', 'Here', 'In glides of 30 ms', 'Of 60 ms', '% omitted', 'F1'],
    rows,
  );
}
