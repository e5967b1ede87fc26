import { PHONETIC } from '../../../core/phones/phonetic-words.ts';
import { alternativesOf, faultOf, writingOf } from '../../../core/phones/written-phones.ts';
import { lexiconFor, type Pronouncing } from './lexicon.ts';

/** The labels, in the phone set, of the first pronunciation among those that a person has typed in any notation. */
export default async function readPhones({
  phones,
  language = PHONETIC,
  ...pronouncing
}: Pronouncing & { phones: string; language?: string }): Promise<{ labels: string[]; warnings: string[] }> {
  const writing = { ...writingOf([phones]), unspaced: true };
  const faults = alternativesOf(phones).flatMap((tokens) => tokens.flatMap((token) => faultOf(token, writing) ?? []));
  const [variant] = (await lexiconFor(language, pronouncing)).typed(phones);
  return { labels: variant?.phones ?? [], warnings: [...new Set(faults)].map((fault) => `${fault}.`) };
}
