import { Tokenizer } from '@huggingface/tokenizers';
import { z } from 'zod';
import { InputError } from '../errors.ts';

const id = z.number().int().nonnegative();
const tokenizerSchema = z.object({
  model: z.object({
    vocab: z.custom<Record<string, number>>((vocab) => vocab instanceof Object),
    merges: z.custom<unknown[]>(Array.isArray),
  }),
  added_tokens: z.array(z.object({ id, content: z.string() })),
});
const generationSchema = z.object({
  suppress_tokens: z.array(z.number()).catch([]),
  alignment_heads: z.array(z.tuple([id, id])).catch([]),
  is_multilingual: z.boolean().optional().catch(undefined),
});

const BYTE_LEVEL = { type: 'ByteLevel', add_prefix_space: false, trim_offsets: true, use_regex: true };
/** The English-only checkpoints have GPT-2's vocabulary, which ends here. */
const ENGLISH_END = 50_256;

/** A checkpoint's tokens: those of text, and those that steer the decoder. */
export class Vocabulary {
  /** Ends the text. All tokens of text come before it. */
  readonly end: number;
  readonly start: number;
  /** Introduces a prompt. */
  readonly previous: number;
  /** Follows the start where the window holds no speech. */
  readonly noSpeech: number;
  /** The token of each language that it knows, by Whisper's code for it. It is empty if it knows English alone. */
  readonly languages: ReadonlyMap<string, number>;
  /** Symbols that are not speech, such as ♪ and brackets. */
  readonly suppressed: readonly number[];
  /** The layer and the head of each head of the decoder that follows the speech through time, if the checkpoint says. */
  readonly alignmentHeads: readonly (readonly [number, number])[];
  readonly #tokenizer: Tokenizer;
  readonly #task: number[];

  /** From the contents of tokenizer.json and generation_config.json. */
  constructor(files: { tokenizer: unknown; generation: unknown }) {
    const { data } = tokenizerSchema.safeParse(files.tokenizer);
    if (!data) throw new InputError('It has no tokenizer: that is tokenizer.json, or vocab.json with merges.txt.');
    const generation = generationSchema.parse(files.generation instanceof Object ? files.generation : {});
    const added = new Map(data.added_tokens.map((token) => [token.content, token.id]));
    const special = (name: string): number => {
      const found = added.get(`<|${name}|>`) ?? data.model.vocab[`<|${name}|>`];
      if (found === undefined) throw new InputError(`Its tokenizer is not Whisper's: it lacks the token <|${name}|>.`);
      return found;
    };
    this.end = special('endoftext');
    this.start = special('startoftranscript');
    this.previous = special('startofprev');
    this.noSpeech = added.get('<|nospeech|>') ?? special('nocaptions');
    const isMultilingual = generation.is_multilingual ?? this.end !== ENGLISH_END;
    const named = [...added].filter(([token]) => isMultilingual && /^<\|[a-z]{2,3}\|>$/.test(token));
    this.languages = new Map(named.map(([token, each]) => [token.slice(2, -2), each]));
    this.#task = [...(isMultilingual ? [special('transcribe')] : []), special('notimestamps')];
    this.suppressed = generation.suppress_tokens.filter((token) => token >= 0 && token < this.end);
    this.alignmentHeads = generation.alignment_heads;
    const model = { type: 'BPE', ...data.model };
    const steps = { normalizer: null, pre_tokenizer: BYTE_LEVEL, post_processor: null, decoder: BYTE_LEVEL };
    this.#tokenizer = new Tokenizer({ ...steps, model, added_tokens: [] }, {});
  }

  /** The tokens that ask for a transcript in a language, which is given by Whisper's code for it. */
  opening(language: string): number[] {
    const token = this.languages.get(language);
    return [this.start, ...(token === undefined ? [] : [token]), ...this.#task];
  }

  tokensOf(text: string): number[] {
    return this.#tokenizer.encode(text, { add_special_tokens: false }).ids;
  }

  /** A character whose bytes are not all among the tokens comes as U+FFFD. */
  textOf(tokens: readonly number[]): string {
    return tokens.length === 0 ? '' : this.#tokenizer.decode([...tokens], { clean_up_tokenization_spaces: false });
  }
}
