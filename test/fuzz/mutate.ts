import type { Random } from '../../core/dsp/random.ts';

const WORDS = [
  '"',
  '""',
  '\n',
  '\r',
  '\t',
  ',',
  ';',
  '\\',
  '-',
  '.',
  '!',
  '<',
  '>',
  '&',
  '[',
  '{',
  '\0',
  '1e999',
  '-1',
  '1000000000',
  'NaN',
  '__proto__',
  '\xff\xff\xff\xff',
  '\xff\xff\xff\x7f',
];

/** A copy with a few faults: bytes changed, cut, repeated or moved, and troublesome words put in. */
export function mutate(original: Uint8Array, random: Random): Buffer {
  const below = (limit: number) => Math.floor(random() * limit);
  let bytes = Buffer.from(original);
  for (let faults = 1 + below(4); faults > 0; faults--) {
    // Headers are short, and hold most of what can go wrong.
    const at = below(random() < 0.3 ? Math.min(80, bytes.length) : bytes.length);
    const word = Buffer.from(WORDS[below(WORDS.length)], 'latin1');
    const elsewhere = below(bytes.length);
    const changes: [removed: number, put: Uint8Array][] = [
      [1, Uint8Array.of(below(256))],
      [1, Buffer.from(String(below(10)))],
      [1 + below(40), new Uint8Array()],
      [random() < 0.3 ? bytes.length : 0, new Uint8Array()],
      [0, word],
      [word.length, word],
      [0, bytes.subarray(elsewhere, elsewhere + below(200))],
    ];
    const [removed, put] = changes[below(changes.length)];
    bytes = Buffer.concat([bytes.subarray(0, at), put, bytes.subarray(at + removed)]);
  }
  return bytes;
}
