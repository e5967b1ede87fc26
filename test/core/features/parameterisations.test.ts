import { expect, test } from 'vitest';
import { frameAt, withDeltas } from '../../../core/features/frames.ts';
import { HFCC_CORNERS_HZ, hfcc } from '../../../core/features/hfcc.ts';
import { LFCC_EDGES_HZ, lfcc } from '../../../core/features/lfcc.ts';
import { MWP_ACE_EDGES_HZ, mwpAce } from '../../../core/features/mwp-ace.ts';
import { allPoleCepstrum, plp } from '../../../core/features/plp.ts';
import { SBC_EDGES_HZ, sbc } from '../../../core/features/sbc.ts';
import { SLANEY_EDGES_HZ, slaneyMfcc } from '../../../core/features/slaney-mfcc.ts';
import { WPF_EDGES_HZ, wpf } from '../../../core/features/wpf.ts';
import { whiteNoise } from '../../support/noise.ts';

test.each([
  ['MFCC', SLANEY_EDGES_HZ, 42, 133, 6855],
  ['LFCC', LFCC_EDGES_HZ, 42, 133, 6857],
  ['WPF', WPF_EDGES_HZ, 23, 125, 7000],
  ['SBC', SBC_EDGES_HZ, 29, 125, 7000],
  ['MWP-ACE', MWP_ACE_EDGES_HZ, 19, 125, 7000],
])('%s has the bands that the paper gives', (_, edges, count, lowHz, highHz) => {
  expect(edges).toHaveLength(count);
  expect(Math.abs(edges[0] - lowHz) + Math.abs(edges[count - 1] - highHz)).toBeLessThan(2);
});

test('HFCC has 28 filters, within 20 Hz of the range that the paper gives', () => {
  expect(HFCC_CORNERS_HZ).toHaveLength(28);
  expect(Math.abs(HFCC_CORNERS_HZ[0][0] - 125)).toBeLessThan(20);
  expect(Math.abs(HFCC_CORNERS_HZ[27][2] - 6844)).toBeLessThan(20);
});

test.each(Object.entries({ slaneyMfcc, lfcc, hfcc, plp, wpf, sbc, mwpAce }))(
  '%s: gain moves only c0, and tilt moves c1',
  (_, analyse) => {
    const noise = whiteNoise(1600);
    const of = (samples: Float32Array) => analyse({ samples, sampleRate: 16000 });
    const [plain, loud, dull] = [noise, noise.map((x) => 10 * x), noise.map((x, n) => x + (noise[n - 1] ?? 0))].map(of);
    expect(plain).toMatchObject({ count: 17, width: 13, step: 0.005, start: 0.008 });
    expect(frameAt(loud, 5)[0]).toBeGreaterThan(frameAt(plain, 5)[0] + 1);
    for (let k = 1; k < 13; k++) expect(frameAt(loud, 5)[k]).toBeCloseTo(frameAt(plain, 5)[k], 3);
    expect(frameAt(dull, 5)[1]).toBeGreaterThan(frameAt(plain, 5)[1]);
  },
);

test('the cepstrum of one pole at a is aⁿ/n', () => {
  const cepstrum = new Float32Array(6);
  allPoleCepstrum(
    Float64Array.from({ length: 6 }, (_, lag) => 0.8 ** lag),
    cepstrum,
  );
  for (let n = 1; n < 6; n++) expect(cepstrum[n]).toBeCloseTo(0.8 ** n / n, 5);
});

test('the delta of a ramp is its slope', () => {
  const ramp = { start: 0, step: 1, count: 9, width: 1, values: Float32Array.from({ length: 9 }, (_, i) => 3 * i) };
  expect(frameAt(withDeltas(ramp), 4)[1]).toBeCloseTo(3, 5);
});
