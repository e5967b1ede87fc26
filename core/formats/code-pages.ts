/** The encoding of text that is not Unicode, or else the language whose usual one it is taken to be. */
export type EncodingHint = string | { language: string };

export function encodingHint({
  encoding,
  language,
}: {
  encoding?: string;
  language?: string;
}): EncodingHint | undefined {
  return encoding || (language ? { language } : undefined);
}

export function isEncoding(name: string): boolean {
  try {
    return new TextDecoder(name).encoding !== '';
  } catch {
    return false;
  }
}

/** The code pages of each group of languages, the commonest first. Any other language has Windows-1252. */
export const CODE_PAGES: readonly { name: string; languages: string; encodings: string[] }[] = [
  { name: 'Western European', languages: '', encodings: ['windows-1252', 'macintosh'] },
  { name: 'Central European', languages: 'bs cs hr hu pl ro sk sl sq', encodings: ['windows-1250', 'iso-8859-2'] },
  {
    name: 'Cyrillic',
    languages: 'ba be bg cv kk ky mk mn nog ru sr tg tt uk',
    encodings: ['windows-1251', 'koi8-r', 'koi8-u', 'ibm866'],
  },
  { name: 'Greek', languages: 'el grc', encodings: ['windows-1253', 'iso-8859-7'] },
  { name: 'Turkish', languages: 'az ku tr', encodings: ['windows-1254'] },
  { name: 'Hebrew', languages: 'he yi', encodings: ['windows-1255'] },
  { name: 'Arabic', languages: 'ar fa ur', encodings: ['windows-1256', 'iso-8859-6'] },
  { name: 'Baltic', languages: 'et lt ltg lv', encodings: ['windows-1257'] },
  { name: 'Vietnamese', languages: 'vi', encodings: ['windows-1258'] },
  { name: 'Thai', languages: 'th', encodings: ['windows-874'] },
  { name: 'Japanese', languages: 'ja', encodings: ['shift_jis', 'euc-jp'] },
  { name: 'Korean', languages: 'ko', encodings: ['euc-kr'] },
  { name: 'Simplified Chinese', languages: 'zh', encodings: ['gb18030'] },
  { name: 'Traditional Chinese', languages: 'hak yue zh-Hant', encodings: ['big5'] },
];

/** The code pages that text in a language may have; none if it is Western European, or not known. */
export function codePagesOf(language: string): string[] {
  const given = language.trim().toLowerCase().replaceAll('_', '-');
  const named = new Intl.DisplayNames('en', { type: 'language' });
  const base = /^[a-z]{2,3}(?=-|$)/.exec(given)?.[0];
  const canonical = /^(zh|cmn)-(hant|tw|hk|mo|yue)/.test(given) ? 'zh-Hant' : base && Intl.getCanonicalLocales(base)[0];
  const isIt = (code: string): boolean =>
    code === canonical || (code !== '' && named.of(code)?.toLowerCase() === given);
  const found = CODE_PAGES.find(({ languages }) => languages.split(' ').some(isIt))?.encodings ?? [];
  // Serbian is written in either alphabet.
  return canonical === 'sr' ? [...found, 'windows-1250'] : found;
}

/** Higher for text that is mostly letters, as text in the right code page is, and whose Cyrillic has the usual vowels. */
export function plausibility(text: string): number {
  const sample = text.slice(0, 2 ** 16);
  const times = (pattern: RegExp): number => sample.match(pattern)?.length ?? 0;
  const odd = times(/[\x80-\x9f\p{Co}\p{So}\p{No}\uff61-\uff9f]|[a-z]\p{sc=Cyrillic}|\p{Ll}\p{Lu}/gu);
  return times(/(?!\p{ASCII})\p{L}/gu) + times(/[аеиоі]/gi) + times(/[а-я]/g) / 4 - 2 * odd;
}
