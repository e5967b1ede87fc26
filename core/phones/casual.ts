import { MOST_VARIANTS, type Variant } from './variant.ts';

/** A change that running speech often makes, on phones apart by spaces with a space at either end. */
type Rule = [from: RegExp, to: string, probability: number];

const VOWEL = '[ˈˌ]?[aeiouyæɑɒɔəɚɛɜɝɪʊʌʏœøɐ]\\S*';
const rule = (from: string, to: string, probability: number): Rule => [
  new RegExp(from.replaceAll('V', VOWEL), 'gu'),
  to,
  probability,
];

const RULES: Record<string, Rule[]> = {
  en: [
    rule('(?<=V (?:ɹ )?)[td](?= [ˈˌ]?(?:ə|ɚ|ɪ|i|oʊ) )', 'ɾ', 0.9),
    rule('(?<=\\S )ə l(?! V)', 'l̩', 1),
    rule('(?<=[tdszʃv] )ə n(?! V)', 'n̩', 0.5),
    rule('(?<=[nlskfpzv] )[td] $', '', 0.4),
    rule('(?<=n )[td] (?=[szlmə])', '', 0.3),
    rule('^ (?=V)', ' ʔ ', 0.4),
    rule('^ h (?=[ˈˌ]?[ɪiɝɚæə])', ' ', 0.2),
  ],
  de: [
    rule('(?<=V) [ɾʁ](?! V)', 'ɐ', 1),
    rule('(?<=[bp]) ə n(?! V)', ' m', 1),
    rule('(?<=[ɡk]) ə n(?! V)', ' ŋ', 1),
    rule('(?<=[mnŋ]) ə n(?! V)', '', 0.7),
    rule('(?<=[^bpɡkmnŋ]) ə (?=[nlm](?! V))', ' ', 1),
    rule('(?<=[nsçxf] )t $', '', 0.4),
    rule('(?<=V \\S+ )ə $', '', 0.3),
    rule('^ (?=V)', ' ʔ ', 0.2),
  ],
  fr: [rule('(?<=(?:^|V) [^aeiouyɑɔəɛœø ]+ )ə ', '', 0.4)],
  ja: [rule('(?<= (?:[kpstɕçɸ]|ts|tɕ)ː?) [iɯ](?= [kpstɕçɸh])|(?<=V s) ɯ(?= $)', '', 0.5)],
};

export function hasCasualForms(language: string): boolean {
  return Object.hasOwn(RULES, language);
}

/** Adds the reduced forms of running speech to dictionary forms in the IPA, for the languages that have rules. */
export function withCasualForms(variants: readonly Variant[], language: string): Variant[] {
  const forms = new Map(variants.map((variant) => [` ${variant.phones.join(' ')} `, variant]));
  for (const [from, to, chance] of RULES[language] ?? []) {
    for (const [form, { phones, probability, reduces = phones }] of [...forms]) {
      const changed = form.replace(from, to);
      if (changed.trim() !== '' && !forms.has(changed) && forms.size < MOST_VARIANTS)
        forms.set(changed, { phones: changed.trim().split(' '), probability: probability * chance, reduces });
    }
  }
  return [...forms.values()];
}
