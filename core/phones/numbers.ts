// Numbers as they are said, where eSpeak reads them otherwise: sums of money, years, signs and bare decimals.

/** A way to say something, in words that eSpeak reads rightly. */
export interface Wording {
  text: string;
  probability: number;
}

/** For each sign, two currencies that have its name: what their full names share is that name. */
const CURRENCIES: Record<string, string[]> = {
  $: ['USD', 'AUD'],
  '£': ['GBP', 'EGP'],
  '€': ['EUR'],
  '¥': ['JPY'],
  '￥': ['JPY'],
  '₹': ['INR', 'PKR'],
  '₽': ['RUB', 'BYN'],
  '₩': ['KRW', 'KPW'],
  '₺': ['TRY'],
  '₪': ['ILS'],
  '₴': ['UAH'],
};
const SUM = /^(?:[A-Z]{0,2}(\p{Sc})(\.?\d(?:[\d.,']*\d)?)(k|m|bn|b)?|(\d(?:[\d.,']*\d)?)(\p{Sc}))$/iu;
const MULTIPLES: Record<string, string> = { k: 'thousand', m: 'million', b: 'billion', bn: 'billion' };
const MULTIPLE = /^(hundred|thousand|tausend|mill?[ie]|[mb]illi[oa]|trillion|millon|millón|milh|тыс|милли)/i;
const PARTS: Record<string, string> = {
  2: 'half halves',
  3: 'third',
  4: 'quarter',
  5: 'fifth',
  6: 'sixth',
  8: 'eighth',
  10: 'tenth',
};
const YEAR = /^(1[1-9]|20)([1-9]\d)(s?)$/;
/** Where the sign is not read as "minus", or not at all. */
const MINUS: Record<string, string> = {
  fr: 'moins',
  es: 'menos',
  pt: 'menos',
  it: 'meno',
  ca: 'menys',
  nl: 'min',
  tr: 'eksi',
  ru: 'минус',
  bg: 'минус',
  uk: 'мінус',
  el: 'μείον',
};

const likely = (text: string, probability = 1): Wording => ({ text, probability });

/** The name of a currency, in the form that it has after this amount. */
function unitOf(sign: string, amount: number, language: string): string {
  const locale = Intl.NumberFormat.supportedLocalesOf(/^[a-z]{2,3}$/.test(language) ? language : []).at(0);
  const [name, kin] = (locale ? (CURRENCIES[sign] ?? []) : []).map((currency) => {
    const options = { style: 'currency', currency, currencyDisplay: 'name', maximumFractionDigits: 0 } as const;
    const parts = new Intl.NumberFormat(locale, options).formatToParts(amount);
    return (parts.find(({ type }) => type === 'currency')?.value ?? sign).split(/[\s-]/);
  });
  return name?.find((word) => kin?.includes(word)) ?? name?.toSorted((a, b) => a.length - b.length)[0] ?? sign;
}

function sumWordings(word: string, language: string): Wording[] | undefined {
  const found = SUM.exec(word);
  if (!found) return undefined;
  const [sign, figures, multiple] = [found[1] ?? found[5], found[2] ?? found[4], found[3]];
  const unit = (amount: number): string => unitOf(sign, amount, language);
  if (multiple)
    return [likely(`${figures} ${language === 'en' ? MULTIPLES[multiple.toLowerCase()] : multiple} ${unit(1e6)}`)];
  const [, units, cents = '0'] = /^(.*?)(?:[.,](\d\d))?$/.exec(figures) as RegExpExecArray;
  const whole = /[.,]\d$/.test(units) ? units : units.replace(/\D/g, '') || '0';
  const said = `${whole} ${unit(Number(whole.replace(/\D/, '')))}`;
  const hundredths = Number(cents);
  // As in "a five dollar bill".
  if (hundredths === 0) return language === 'en' ? [likely(said), likely(`${whole} ${unit(1)}`, 0.3)] : [likely(said)];
  const small =
    language === 'en' ? [`${hundredths} ${sign === '£' ? 'pence' : hundredths > 1 ? 'cents' : 'cent'}`] : [];
  if (whole === '0' && small.length > 0) return [likely(small[0])];
  return [
    likely(`${said} ${hundredths}`),
    ...small.flatMap((rest) => [likely(`${said} and ${rest}`), likely(`${said} ${rest}`, 0.5)]),
    likely(`${whole}; ${hundredths}`, 0.5),
  ];
}

/** Two numbers with a slash between them may also be a score or a date. */
function fractionWordings(word: string): Wording[] | undefined {
  const [, above, below] = /^(\d+)\/(\d+)$/.exec(word) ?? [];
  if (!below) return undefined;
  const [one, several = `${one}s`] = (PARTS[below] ?? '').split(' ');
  const named = above === '1' ? [`1 ${one}`, `uh ${one}`] : [`${above} ${several}`];
  return [...(one ? named.map((text) => likely(text)) : []), likely(`${above}; ${below}`, 0.5), likely(word, 0.3)];
}

/** A telephone number, a code or a room is said digit by digit, and the longer a number is, the likelier that is. */
function digitWordings(word: string, language: string): Wording[] {
  if (!/^\d{3,}$/.test(word) || /^[1-9]\d?00+$/.test(word)) return [];
  const digits = [...word].join('; ');
  const texts = new Set([digits, language === 'en' ? digits.replaceAll('0', 'oh') : digits]);
  return [...texts].map((text) => likely(text, word.length > 4 ? 1 : 0.3));
}

/** A code of letters and digits, such as a flight's, is said sign by sign. */
function codeWordings(word: string, language: string): Wording[] {
  if (!/^(?=.*\p{L})(?=(?:.*\d){2})[a-z\d]{3,12}$/iu.test(word) || /^\d+\p{Ll}+$|\p{L}{5}/u.test(word)) return [];
  const signs = [...word.toUpperCase()].join('; ');
  return [...new Set([signs, language === 'en' ? signs.replaceAll('0', 'oh') : signs])].map((text) =>
    likely(text, 0.5),
  );
}

/** A time of day in English. One that is written by the clock of 24 hours is often said by that of 12. */
function timeWordings(word: string): Wording[] {
  const [, written, minutes] = /^([01]?\d|2[0-3]):([0-5]\d)$/.exec(word) ?? [];
  if (!written) return [];
  const hour = Number(written);
  const [short, half] = [hour % 12 || 12, hour < 12 ? 'A; M' : 'P; M'];
  const rest = minutes === '00' ? '' : `; ${minutes.replace(/^0/, 'oh ')}`;
  const full = rest === '' ? [`${short} o'clock`, `${hour} o'clock`, `${hour} hundred`] : [`${hour}${rest}`];
  return [...new Set([...full, `${short}${rest}`, `${short}${rest}; ${half}`])].map((text) => likely(text, 0.5));
}

/** The ways to say a word with digits in it, the likeliest first. `language` is a code with no region. */
export function numberWordings(word: string, language: string): Wording[] {
  const signed = /^[-−–](?=\p{Sc}?\.?\d)(.*)/u.exec(word)?.[1];
  if (signed !== undefined) {
    const signs = [likely(MINUS[language] ?? 'minus'), ...(language === 'en' ? [likely('negative', 0.5)] : [])];
    // An en dash may only begin a turn.
    if (word[0] === '–') signs.push(likely('', 0.5));
    return signs.flatMap((sign) =>
      numberWordings(signed, language).map(({ text, probability }) =>
        likely(`${sign.text} ${text}`.trim(), sign.probability * probability),
      ),
    );
  }
  const decimals = /^\.(\d+)(.*)/.exec(word);
  if (decimals && language === 'en')
    return [likely(`point ${[...decimals[1]].join(' ')}${decimals[2]}`), likely(`0${word}`, 0.5)];
  if (decimals) return [likely(`0${word}`), likely(`0,${word.slice(1)}`)];
  if (/^\d+-\d+$/.test(word) && language === 'en')
    return [' to ', '; '].map((between) => likely(word.replace('-', between)));
  const fraction = language === 'en' ? fractionWordings(word) : undefined;
  if (fraction) return fraction;
  const digits = digitWordings(word, language);
  if (YEAR.test(word) && (language === 'en' || language === 'de'))
    return [likely(word), likely(word.replace(YEAR, language === 'en' ? '$1 $2$3' : '$1 hundert $2')), ...digits];
  return (
    sumWordings(word, language) ?? [
      likely(word),
      ...digits,
      ...codeWordings(word, language),
      ...(language === 'en' ? timeWordings(word) : []),
    ]
  );
}

/** Two words as they are said, if the first has the sign of a currency that is said after the second: `$5 million`, `$ 5`, `5 $`. */
export function withUnitMoved(word: string, next: string, language: string): [string, string] | undefined {
  const [, sign, figures] = /^(\p{Sc})(\d[\d.,]*)$/u.exec(word) ?? [];
  if (sign && MULTIPLE.test(next)) return [figures, `${next} ${unitOf(sign, 1e6, language)}`];
  const [, units, cents] = /^(\d[\d.,]*?)(?:[.,](\d\d))?$/.exec(word) ?? [];
  if (!units || !/^\p{Sc}$/u.test(next)) return undefined;
  return [units, `${unitOf(next, Number(units.replace(/\D/g, '')), language)} ${Number(cents) || ''}`.trim()];
}
