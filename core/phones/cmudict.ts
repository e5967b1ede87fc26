import { toStressedIpa } from './notation.ts';
import { plain, type Variant } from './variant.ts';

/** Gives the ARPAbet of an entry of CMUdict, such as `the` or `the(2)`, if it has that. */
export type CmudictEntries = (entry: string) => string | undefined;

async function imported(): Promise<CmudictEntries> {
  const { dictionary } = await import('cmu-pronouncing-dictionary');
  return (entry) => (Object.hasOwn(dictionary, entry) ? dictionary[entry] : undefined);
}

/** The pronunciations that CMUdict has for the first of these spellings that it lists, in the IPA with stress. */
export async function inCmudict(spellings: readonly string[], entries?: CmudictEntries): Promise<Variant[]> {
  const entryOf = entries ?? (await imported());
  const word = spellings.find(entryOf);
  if (word === undefined) return [];
  return ['', '(2)', '(3)', '(4)']
    .flatMap((suffix) => entryOf(word + suffix) ?? [])
    .map((phones) => phones.replace(/ #.*/, '').split(' '))
    .map((phones) => plain(phones.map((phone) => toStressedIpa(phone, 'arpabet'))));
}
