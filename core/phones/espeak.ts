/// <reference path="./espeak-ng.d.ts" />
import type { Engine, Speaker } from '@echogarden/espeak-ng-emscripten';
import type { Signal } from '../audio/signal.ts';
import { InputError } from '../errors.ts';

export interface Language {
  code: string;
  name: string;
  /** What of it needs a dictionary, if anything does. */
  note?: string;
}

/** eSpeak reads a clause at a time, so a longer text would be cut short in any case. */
const MOST_LETTERS = 400;
/** Hong Kong and Macau speak Cantonese. */
const CANTONESE = /^(zh|zho|chi)(-han[st])?-(hk|mo)$|^cantonese$/;

/** The data file is read by its address. The only other that is asked for, the WebAssembly, is part of the script. */
function locateFile(name: string): URL | string {
  return name.endsWith('.data') ? new URL(name, import.meta.resolve('@echogarden/espeak-ng-emscripten')) : name;
}

/** eSpeak NG's rules from spelling to sound. */
export class Espeak {
  static #loading: Promise<Espeak> | undefined;
  readonly #engine: Engine;
  readonly #speaker: Speaker;
  readonly #voices: ReturnType<Speaker['list_voices']>;
  #current = '';

  static load(): Promise<Espeak> {
    Espeak.#loading ??= Espeak.#create();
    return Espeak.#loading;
  }

  static async #create(): Promise<Espeak> {
    const quiet = (): void => undefined;
    const { default: createEngine } = await import('@echogarden/espeak-ng-emscripten');
    const options = { print: quiet, printErr: quiet };
    // The package writes its own `locateFile` over ours, and that one misreads a path with # or ?, or on a server.
    Object.defineProperty(options, 'locateFile', { get: () => locateFile, set: quiet });
    return new Espeak(await createEngine(options));
  }

  private constructor(engine: Engine) {
    this.#engine = engine;
    this.#speaker = new engine.eSpeakNGWorker();
    this.#voices = this.#speaker.list_voices();
  }

  languages(): Language[] {
    const all = this.#voices.map(({ name, languages }) => ({ code: languages[0].name.toLowerCase(), name }));
    return all
      .filter(({ code }, i) => all.findIndex((other) => other.code === code) === i)
      .sort((a, b) => a.name.localeCompare(b.name, 'en'));
  }

  /** The voice for a code such as de, de-AT, de_DE or deu, or for a name such as German. */
  voiceOf(language: string): string | undefined {
    const given = language.trim().toLowerCase().replaceAll('_', '-').replace(CANTONESE, 'yue');
    const base = given.split('-')[0];
    const canonical = /^[a-z]{2,3}$/.test(base) ? Intl.getCanonicalLocales(base)[0] : base;
    for (const code of [given, base, canonical]) {
      const offers = this.#voices.flatMap(({ identifier, languages }) =>
        languages.filter(({ name }) => name.toLowerCase() === code).map(({ priority }) => ({ identifier, priority })),
      );
      if (offers.length > 0) return offers.sort((a, b) => a.priority - b.priority)[0].identifier;
    }
    return this.#voices.find(({ name }) => name.toLowerCase() === given)?.identifier;
  }

  /** The code of a voice's own language. */
  codeOf(voice: string): string {
    return this.#voices.find(({ identifier }) => identifier === voice)?.languages[0].name.toLowerCase() ?? '';
  }

  nameOf(voice: string): string {
    return this.#voices.find(({ identifier }) => identifier === voice)?.name.trim() ?? voice;
  }

  /** eSpeak's own IPA: phonemes apart by underscores, and words by spaces. */
  transcribe(text: string, voice: string): string {
    this.#use(voice);
    const { ptr } = this.#speaker.convert_to_phonemes(text.slice(0, MOST_LETTERS), true);
    const heap = this.#engine.HEAPU8;
    return new TextDecoder().decode(heap.subarray(ptr, heap.indexOf(0, ptr)));
  }

  /** Speaks with an engine of its own, since what an engine has said before changes how it says the next thing. */
  static async speak(lines: readonly { text: string; voice: string }[], wordsPerMinute: number): Promise<Signal[]> {
    const espeak = await Espeak.#create();
    return lines.map(({ text, voice }) => {
      espeak.#use(voice);
      espeak.#speaker.set_rate(wordsPerMinute);
      const samples: number[] = [];
      espeak.#speaker.synthesize(text, (chunk) => {
        for (const sample of chunk) samples.push(sample / 2 ** 15);
      });
      return { samples: Float32Array.from(samples), sampleRate: espeak.#speaker.get_samplerate() };
    });
  }

  #use(voice: string): void {
    if (voice !== this.#current && this.#speaker.set_voice(voice) !== 0) {
      throw new InputError(`eSpeak could not load its voice ${voice}. Give a dictionary, or phones.`);
    }
    this.#current = voice;
  }
}
