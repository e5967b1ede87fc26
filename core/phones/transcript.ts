export interface TranscriptWord {
  /** As typed, less the punctuation around it. */
  text: string;
  /** A note such as `[laughs]`, which stands for a sound and is not read out. */
  noise: boolean;
}

const NOTE = /(\[[^[\]\n]{1,60}\]|<[^<>\n]{1,60}>|\{[^{}\n]{1,60}\}|\(\([^()\n]{0,60}\)\))/u;
/** White space, and punctuation that parts words even with no space. Between digits it belongs to the number. */
const BREAK =
  /[\s\u200b\p{Cc}]+|[—–―…;!?¿¡()[\]{}<>"“”„«»‹›|*_、。，！？；：「」『』（）।॥،؟]|--+|\.{2,}|(?<!\d)[,:/]|[,:/](?!\d)|(?<=\p{Ll}{2})\.(?=\p{Lu})/u;
/** Signs that are read out. */
const SPOKEN = String.raw`\p{L}\p{N}\p{M}\p{Sc}%&+=@°§℃℉№`;
const CORE = new RegExp(`[${SPOKEN}](?:.*[${SPOKEN}])?`, 'u');
const APOSTROPHE = /['’]/;
const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

function splitUnspaced(word: string): string[] {
  if (!UNSPACED_SCRIPT.test(word)) return [word];
  return Array.from(new Intl.Segmenter(undefined, { granularity: 'word' }).segment(word), ({ segment }) => segment);
}

function wordsOf(text: string): string[] {
  let quoted = false;
  return text
    .split(BREAK)
    .flatMap(splitUnspaced)
    .flatMap((piece) => {
      const core = CORE.exec(piece);
      if (!core) return [];
      const [before, after] = [piece.slice(0, core.index), piece.slice(core.index + core[0].length)];
      // An apostrophe at the edge is spelling in 'em and goin', but not where it opens or closes a quotation.
      const elided =
        APOSTROPHE.test(before.slice(-1)) && /^(em|tis|twas|til|cause|bout|n|s|t|ne|nen|\d+s?)$/i.test(core[0]);
      if (!elided && /['‘‚]/.test(before)) quoted = true;
      const dropped = !quoted && APOSTROPHE.test(after.slice(0, 1));
      if (/['’‘]/.test(after)) quoted = false;
      return [(elided ? before.slice(-1) : '') + core[0] + (dropped ? after[0] : '')];
    });
}

/** The words of a transcript as people type it. */
export function tokenise(text: string): TranscriptWord[] {
  return text
    .split(NOTE)
    .flatMap((piece, index): TranscriptWord[] =>
      index % 2 === 1 ? [{ text: piece, noise: true }] : wordsOf(piece).map((word) => ({ text: word, noise: false })),
    );
}
