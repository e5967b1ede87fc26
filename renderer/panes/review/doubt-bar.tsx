import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { DoubtReason } from '../../../core/annotation/tier-doubt.ts';
import type { DoubtItem } from '../../../core/corpus/review-item.ts';
import { abridged } from '../../../core/formats/doubts-table.ts';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { hasWordsInDoubt } from './verdicts.ts';

const WORDS_SHOWN = 4;

const WORDING: Record<DoubtReason, { question(words: string): string; accept: string; retype?: string }> = {
  unsaid: { question: (words) => `“${words}” was not heard`, accept: 'Said', retype: 'Retype' },
  misfit: { question: (words) => `This does not sound like “${words}”`, accept: 'Right', retype: 'Retype' },
  misheard: { question: (words) => `The draft may have misheard “${words}”`, accept: 'Right', retype: 'Retype' },
  untranscribed: { question: () => 'This speech has no words', accept: 'Leave it', retype: 'Type them' },
  language: { question: () => 'Is the language right? If not, choose it under Align', accept: 'Right' },
};

export function DoubtBar({ doubt, left }: { doubt: DoubtItem; left: string }): ReactElement {
  const { question, accept, retype } = WORDING[doubt.reason];
  const asked = question(abridged(doubt.text, WORDS_SHOWN));
  return (
    <section className="banner review" aria-label="Review" data-item={`${doubt.recording} ${doubt.time}`}>
      <span className="grow" aria-live="polite" title={`${asked}. Space plays it again.`}>
        <b className="clipped">{asked}</b>
        <span className="muted small clipped">{[left, doubt.detail].filter(Boolean).join(' · ')}</span>
      </span>
      <CommandButton id="review-accept" look="primary" showKey>
        {accept}
      </CommandButton>
      {hasWordsInDoubt(doubt) && (
        <CommandButton id="review-remove" showKey>
          Not said
        </CommandButton>
      )}
      {retype && (
        <CommandButton id="review-retype" showKey>
          {retype}
        </CommandButton>
      )}
      <CommandButton id="review-skip" showKey>
        Skip
      </CommandButton>
      <CommandButton id="review-stop" icon={X} look="quiet" />
    </section>
  );
}
