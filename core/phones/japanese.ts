import type { Tokenizer } from 'lindera-wasm-nodejs-ipadic';

export interface Morph {
  text: string;
  /** How it is said, in kana; as it is written, where that is not known. */
  kana: string;
}

interface Token {
  surface: string;
  pronunciation?: string;
  partOfSpeech: string;
}

/** Cuts Japanese into words and reads its kanji, by Lindera with the IPA dictionary. */
export class Japanese {
  static #loading: Promise<Japanese> | undefined;
  readonly #tokenizer: Tokenizer;

  static load(): Promise<Japanese> {
    Japanese.#loading ??= import('lindera-wasm-nodejs-ipadic').then(({ TokenizerBuilder }) => {
      const builder = new TokenizerBuilder();
      builder.setDictionary('embedded://ipadic');
      return new Japanese(builder.build());
    });
    return Japanese.#loading;
  }

  private constructor(tokenizer: Tokenizer) {
    this.#tokenizer = tokenizer;
  }

  /** The words of unspaced text. An ending that shares a long sound with its stem stays with it: 行った, 行こう. */
  morphsOf(text: string): Morph[] {
    const morphs: Morph[] = [];
    for (const token of this.#tokenizer.tokenize(text) as (Token | Map<string, string>)[]) {
      const { surface, pronunciation, partOfSpeech } = token instanceof Map ? Object.fromEntries(token) : token;
      const last = morphs.at(-1);
      const lengthens = surface === 'う' && partOfSpeech === '助動詞';
      const kana = lengthens && last ? 'ー' : pronunciation && pronunciation !== '*' ? pronunciation : surface;
      if (last && (/[ッっ]$/.test(last.kana) || /^[ーッっンん]/.test(kana))) {
        last.text += surface;
        last.kana += kana;
      } else morphs.push({ text: surface, kana });
    }
    return morphs;
  }

  /** The kana of each word of a phrase: as in the phrase, or else as alone. */
  kanaOf(words: readonly string[]): string[] {
    const starts = new Map<number, Morph>();
    let at = 0;
    for (const morph of this.morphsOf(words.join(''))) {
      starts.set(at, morph);
      at += morph.text.length;
    }
    at = 0;
    return words.map((word) => {
      const own: Morph[] = [];
      for (let next = at; next < at + word.length && starts.has(next); next += own[own.length - 1].text.length)
        own.push(starts.get(next) as Morph);
      at += word.length;
      const morphs = own.map(({ text }) => text).join('') === word ? own : this.morphsOf(word);
      return morphs.map(({ kana }) => kana).join('');
    });
  }
}
