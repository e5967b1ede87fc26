import { PHONES, PHONETIC, UNDETERMINED } from '../../core/phones/phonetic-words.ts';
import { api, json } from '../api/client.ts';
import { useAnswer } from './use-answer.ts';

/** The languages in which words can be typed, as options of a select, with the `chosen` ones among them. */
export function useLanguageOptions(...chosen: string[]): [string, string][] {
  const { value: languages = [] } = useAnswer('languages', () => json(api.languages.$get()));
  const options = new Map([
    [PHONETIC, 'Words in the IPA or X-SAMPA'],
    [UNDETERMINED, 'Other: by my dictionary or letters'],
  ]);
  for (const { code, name, note } of languages) options.set(code, note ? `${name}: ${note}` : name);
  for (const code of chosen) if (!options.has(code) && code !== '' && code !== PHONES) options.set(code, code);
  return [...options];
}
