import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Tier } from '../../../core/annotation/tier.ts';
import { type DoubtReason, isOfVoices } from '../../../core/annotation/tier-doubt.ts';
import type { DoubtItem } from '../../../core/corpus/review-item.ts';
import { abridged } from '../../../core/formats/doubts-table.ts';
import { Button } from '../../controls/buttons.tsx';
import { speakerRowOf } from '../../editor/speaker.ts';
import { useEditor } from '../../editor/store.ts';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { attempt } from '../../state/notices.ts';
import { nameOtherInCurrent } from './queue.ts';
import { hasWordsInDoubt } from './verdicts.ts';
import { otherSpeakers } from './voice-verdicts.ts';

const WORDS_SHOWN = 4;

const WORDING: Record<
  DoubtReason,
  { question(words: string, speaker: string): string; accept: string; retype?: string }
> = {
  unsaid: { question: (words) => `“${words}” was not heard`, accept: 'Said', retype: 'Retype' },
  misfit: { question: (words) => `This does not sound like “${words}”`, accept: 'Right', retype: 'Retype' },
  misheard: { question: (words) => `The draft may have misheard “${words}”`, accept: 'Right', retype: 'Retype' },
  untranscribed: { question: () => 'This speech has no words', accept: 'Leave it', retype: 'Type them' },
  language: { question: () => 'Is the language right? If not, choose it under Align', accept: 'Right' },
  speaker: { question: (_, speaker) => `Is this ${speaker}?`, accept: 'Yes' },
  overlap: { question: () => 'Two people seem to speak at once', accept: 'Leave it' },
};

const nameOf = (tier: Tier | undefined): string => speakerRowOf(tier).name || (tier?.name ?? '');

/** An answer for each other speaker. The first has the key. */
function OtherSpeakers({ doubt }: { doubt: DoubtItem }): ReactElement[] {
  const titleOf = (tier: Tier): string =>
    doubt.reason === 'overlap' ? `Add ${nameOf(tier)}` : `It is ${nameOf(tier)}`;
  return otherSpeakers(doubt).map((tier, index) =>
    index === 0 ? (
      <CommandButton key={tier.id} id="review-speaker" showKey>
        {titleOf(tier)}
      </CommandButton>
    ) : (
      <Button key={tier.id} onPress={() => attempt(() => nameOtherInCurrent(tier))}>
        {titleOf(tier)}
      </Button>
    ),
  );
}

export function DoubtBar({ doubt, left }: { doubt: DoubtItem; left: string }): ReactElement {
  const { question, accept, retype } = WORDING[doubt.reason];
  const tier = useEditor(({ grid }) => grid.tiers.find(({ id }) => id === doubt.tier));
  const asked = question(abridged(doubt.text, WORDS_SHOWN), nameOf(tier));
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
      {isOfVoices(doubt.reason) && <OtherSpeakers doubt={doubt} />}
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
