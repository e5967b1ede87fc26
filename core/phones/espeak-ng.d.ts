declare module '@echogarden/espeak-ng-emscripten' {
  export interface Speaker {
    list_voices(): { name: string; identifier: string; languages: { priority: number; name: string }[] }[];
    set_voice(identifier: string): number;
    set_rate(wordsPerMinute: number): void;
    get_samplerate(): number;
    synthesize(text: string, take: (samples: Int16Array) => void): void;
    convert_to_phonemes(text: string, ipa: boolean): { ptr: number };
  }
  export interface Engine {
    HEAPU8: Uint8Array;
    eSpeakNGWorker: new () => Speaker;
  }
  export default function createEngine(options: {
    print(line: string): void;
    printErr(line: string): void;
  }): Promise<Engine>;
}
