import { toStressedIpa } from './notation.ts';
import { plain, type Variant } from './variant.ts';

/** The pronunciations that CMUdict has for the first of these spellings that it lists, in the IPA with stress. */
export async function inCmudict(spellings: readonly string[]): Promise<Variant[]> {
  const { dictionary } = await import('cmu-pronouncing-dictionary');
  const word = spellings.find((spelling) => Object.hasOwn(dictionary, spelling));
  if (word === undefined) return [];
  return ['', '(2)', '(3)', '(4)']
    .filter((suffix) => Object.hasOwn(dictionary, word + suffix))
    .map((suffix) => dictionary[word + suffix].replace(/ #.*/, '').split(' '))
    .map((phones) => plain(phones.map((phone) => toStressedIpa(phone, 'arpabet'))));
}
