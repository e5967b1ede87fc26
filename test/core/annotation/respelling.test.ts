import { expect, test } from 'vitest';
import { applyChanges } from '../../../core/annotation/change.ts';
import { segmentsOf } from '../../../core/annotation/labelled-words.ts';
import { respell } from '../../../core/annotation/respelling.ts';
import { newMark } from '../../../core/annotation/tier.ts';

const marks = ['', 'k', 'a', 't', 's', ''].map((text, time) => newMark(time, 'accepted', { text }));
const tier = { id: 1, name: 'phones', kind: 'interval', position: 0, labeller: null, rejected: [], marks } as const;

// A bar is a checked boundary, and a comma a proposal.
test.each([
  ['k a t s', '|k|a|t|s|'],
  ['k e t s', '|k,e,t|s|'],
  ['k a t', '|k|a,t,'],
  ['a t s', ',a,t|s|'],
  ['k a t ə s', '|k|a,t,ə,s|'],
  ['k a a t s', '|k,a,a,t|s|'],
  ['m', ',m,'],
])('k a t s as %s keeps only the checks that are between the same phones', (labels, left) => {
  const { changes } = respell(tier, segmentsOf(marks, 6).slice(1, 5), labels.split(' '));
  const fresh = applyChanges({ start: 0, end: 6, tiers: [tier] }, changes).tiers[0].marks.slice(1);
  expect(fresh.map(({ state, text }) => (state === 'accepted' ? '|' : ',') + text).join('')).toBe(left);
  expect([fresh[0].time, fresh.at(-1)?.time]).toEqual([1, 5]);
});
