import { expect, it } from 'vitest';
import { pronounced } from '../../support/pronounced.ts';

it.each([
  ['en', '3701824', /^θ ɹ i s ɛ v ə n z i ə ɹ oʊ w ʌ n eɪ t t u f \S+ ɹ$/],
  ['en', '305', /^θ ɹ i oʊ f aɪ v$/],
  ['en', '370', /^θ ɹ i s ɛ v ə n z i ə ɹ oʊ$/],
  ['de', '112', /^aɪ n s aɪ n s t ?s v aɪ$/],
])('offers a number digit by digit too, as codes are said: %s %s', async (language, text, phones) => {
  const [{ variants }] = await pronounced(language, text);
  expect(variants).toContainEqual(expect.stringMatching(phones));
});

it.each([
  ['en', '19:00', /^s ɛ v ə n p i ɛ m$/],
  ['en', '19:00', /^s ɛ v ə n ə k l ɑ k$/],
  ['en', '14:06', /^f \S+ ɹ t i n oʊ s ɪ k s$/],
  ['en', 'tr9530', /^t i ɑ ɹ n aɪ n f aɪ v θ ɹ i oʊ$/],
])('offers a time of day and a code as people say them: %s %s', async (language, text, phones) => {
  const [{ variants }] = await pronounced(language, text);
  expect(variants).toContainEqual(expect.stringMatching(phones));
});
