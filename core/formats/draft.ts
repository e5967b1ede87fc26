import type { AnnotationTier } from '../annotation/annotation.ts';
import { InputError } from '../errors.ts';
import type { EncodingHint } from './code-pages.ts';

/** An annotation as a file gives it, before repair: items may be unsorted, overlap or leave gaps. */
export interface Draft {
  start?: number;
  end?: number;
  tiers: AnnotationTier[];
  /** Set where a pause is a gap by the rules of the format, so that filling one is no repair. */
  isSparse?: boolean;
}

/** What a file holds besides its tiers' times and labels: the names of such things, under what they are. */
export type Extras = Record<string, string[]>;

/** What is known of the recording that an annotation belongs to. */
export interface ReadHints {
  duration?: number;
  sampleRate?: number;
  /** Its path or file name, by which it is found among the media that an ELAN file links. */
  recording?: string;
  /** Of a text that is not Unicode; Windows-1252 when absent. */
  encoding?: EncodingHint;
}

/** The file being read, and what its reader has to tell the user. */
export class Reading {
  readonly name: string;
  readonly hints: ReadHints;
  readonly #repairs = new Map<string, { first: string; count: number }>();

  constructor(name: string, hints: ReadHints = {}) {
    this.name = name;
    this.hints = hints;
  }

  #at(place: string, message: string): string {
    return `${this.name}${place && `, ${place}`}: ${message}`;
  }

  /** Repairs of one `kind` share a warning, which gives the first in full and counts the rest. */
  warn(place: string, message: string, kind: string = place + message): void {
    const known = this.#repairs.get(kind);
    if (known) known.count++;
    else this.#repairs.set(kind, { first: this.#at(place, message), count: 1 });
  }

  refusal(place: string, message: string): InputError {
    return new InputError(this.#at(place, message));
  }

  get warnings(): string[] {
    return [...this.#repairs.values()].map(({ first, count }) =>
      count > 1 ? `${first} Likewise in ${count - 1} more ${count === 2 ? 'place' : 'places'}.` : first,
    );
  }
}

/** Text from a file as a message shows it: short, on one line, and with no control characters. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
