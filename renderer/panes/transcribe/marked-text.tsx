import type { ReactElement, ReactNode } from 'react';
import type { DoubtInText } from '../../../core/corpus/doubtful-words.ts';

/** A text with its doubtful words underlined, and a mark where speech has no words. */
export function MarkedText({ text, doubts }: { text: string; doubts: readonly DoubtInText[] }): ReactElement {
  const parts: ReactNode[] = [];
  let at = 0;
  for (const { from, to } of doubts) {
    if (from < at) continue;
    parts.push(
      text.slice(at, from),
      <mark key={parts.length} className={to > from ? 'doubtful-word' : 'missing-word'}>
        {text.slice(from, to)}
      </mark>,
    );
    at = to;
  }
  return (
    <>
      {parts}
      {text.slice(at)}
    </>
  );
}
