import { expect, it } from 'vitest';
import { sourceOf } from '../../../core/audio/signal.ts';
import { cmd } from '../../../core/segmenters/cmd.ts';
import { METHODS, methodNamed } from '../../../core/segmenters/registry.ts';
import { hasShared, speechSet } from '../../support/shared.ts';
import { plantedChanges } from '../../support/synthetic.ts';
import { badLocationsInGlides, scoresOf, segmentTrials, trialsOf } from '../../support/trials.ts';

const sentences = () => trialsOf(speechSet('english', 'dev').filter((_, i) => i % 2 === 0));

it('calls a value published only if the paper gives it', () => {
  expect(methodNamed('brandt').published).toEqual(['threshold', 'sideMs', 'hopMs', 'sampleRate']);
  expect(methodNamed('spectral').published).toEqual([]);
  for (const name of ['dcf', 'svf', 'distbic']) expect(methodNamed(name).published).not.toContain('threshold');
  for (const { paper, published } of METHODS) expect(Object.keys(paper)).toEqual(expect.arrayContaining(published));
});

it('gives from one analysis what a run at each β gives', () => {
  const source = sourceOf(plantedChanges(6).signal);
  const at = cmd.byThreshold?.(source, cmd.paper);
  for (const threshold of [0.02, 0.3])
    expect(at?.(threshold)).toEqual(cmd.segment(source, { ...cmd.paper, threshold }));
});

it.skipIf(!hasShared)(
  'finds fewer boundaries with cmd as β rises, and beats a blind grid at the paper’s β',
  async () => {
    const trials = await sentences();
    const analyses = trials.flatMap(({ signal }) => cmd.byThreshold?.(sourceOf(signal), cmd.paper) ?? []);
    const [low, published, high] = [0.01, 0.05, 0.1].map((beta) =>
      scoresOf(
        trials,
        analyses.map((at) => at(beta)),
      ),
    );
    expect(low.hits).toBeGreaterThan(published.hits);
    expect(published.hits).toBeGreaterThan(high.hits);
    expect(published.f1).toBeGreaterThan(0.64);
  },
);

it.skipIf(!hasShared)('does not blunt the divergence test with a window that the paper does not ask for', async () => {
  const [trials, method] = [await sentences(), methodNamed('divergence')];
  expect(scoresOf(trials, await segmentTrials(method, trials, method.paper)).f1).toBeGreaterThan(0.69);
});

it('has far fewer bad locations with three models than with two, but only while transitions are short', async () => {
  const [three, two] = ['three-ar', 'divergence'].map(methodNamed);
  expect(await badLocationsInGlides(three, 0.03)).toBeLessThan(0.05);
  expect(await badLocationsInGlides(two, 0.03)).toBeGreaterThan(0.15);
  expect(await badLocationsInGlides(three, 0.06)).toBeGreaterThan(0.15);
});
