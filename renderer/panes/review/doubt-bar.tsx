import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Tier } from '../../../core/annotation/tier.ts';
import { type DoubtReason, isOfVoices } from '../../../core/annotation/tier-doubt.ts';
import type { DoubtItem } from '../../../core/corpus/review-item.ts';
import { countBoundariesOf, type DoubtfulPlace, deniableIn } from '../../../core/corpus/review-place.ts';
import { count } from '../../../core/count.ts';
import { abridged } from '../../../core/formats/doubts-table.ts';
import { Button } from '../../controls/buttons.tsx';
import { speakerRowOf } from '../../editor/speaker.ts';
import { useEditor } from '../../editor/store.ts';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { attempt } from '../../state/notices.ts';
import { nameOtherInCurrent } from './queue.ts';
import { useRemedies } from './remedies.ts';
import { otherSpeakers } from './voice-verdicts.ts';

const WORDS_SHOWN = 4;

const WORDING: Record<
  DoubtReason,
  { question(words: string, speaker: string): string; besides?: string; accept: string; retype?: string }
> = {
  unsaid: { question: (words) => `“${words}” was not heard`, accept: 'Said', retype: 'Retype' },
  misfit: { question: (words) => `This does not sound like “${words}”`, accept: 'Right', retype: 'Retype' },
  misheard: { question: (words) => `The draft may have misheard “${words}”`, accept: 'Right', retype: 'Retype' },
  untranscribed: {
    question: () => 'This speech has no words',
    besides: 'speech beside it has no words',
    accept: 'Leave it',
    retype: 'Type them',
  },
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

/** One sentence for all the doubts of a place, with each kind said once. */
function questionOf({ doubts }: DoubtfulPlace, speaker: string): string {
  const kinds = [...Map.groupBy(doubts, ({ reason }) => reason)].sort(
    ([a], [b]) => Number(a === 'untranscribed') - Number(b === 'untranscribed'),
  );
  const parts = kinds.map(([reason, own], i) => {
    const { question, besides } = WORDING[reason];
    const asked = question(abridged(own.map(({ text }) => text).join(' '), WORDS_SHOWN), speaker);
    return i === 0 ? asked : (besides ?? asked[0].toLowerCase() + asked.slice(1));
  });
  return parts.join(', and ');
}

export function DoubtBar({
  doubt,
  place,
  left,
}: {
  doubt: DoubtItem;
  place: DoubtfulPlace;
  left: string;
}): ReactElement {
  const [deniable] = deniableIn(place);
  const { accept, retype } = WORDING[(deniable ?? doubt).reason];
  const grid = useEditor((state) => state.grid);
  const { gifts, pauses } = useRemedies();
  const tier = grid.tiers.find(({ id }) => id === doubt.tier);
  const asked = questionOf(place, nameOf(tier));
  const boundaries = tier ? countBoundariesOf(grid, tier, place) : 0;
  const notes = [
    left,
    boundaries > 0 && `with ${count(boundaries, 'doubtful boundary', 'doubtful boundaries')}`,
    place.doubts.length === 1 && doubt.detail,
  ];
  return (
    <section className="banner review words" aria-label="Review" data-item={`${doubt.recording} ${doubt.time}`}>
      <span className="grow" aria-live="polite" title={`${asked}. Space plays it again.`}>
        <b className="clipped">{asked}</b>
        <span className="muted small clipped">{notes.filter(Boolean).join(' · ')}</span>
      </span>
      <div className="line">
        <div className="line remedies">
          {gifts.map(({ side, word }) => (
            <CommandButton key={side} id={`review-give-${side}`} showKey>
              <span className="clipped">
                {side === 'before' ? 'End' : 'Start'} of “{word.text}”
              </span>
            </CommandButton>
          ))}
          {pauses.map(({ word }, i) => (
            <CommandButton key={word} id={`review-fill-${i}`} showKey>
              “{word}”
            </CommandButton>
          ))}
        </div>
        <CommandButton id="review-accept" look="primary" showKey>
          {accept}
        </CommandButton>
        {deniable && (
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
      </div>
    </section>
  );
}
