import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatPercent } from '../../controls/format.ts';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { DoubtBar } from './doubt-bar.tsx';
import { useReview } from './queue.ts';

export function ReviewBar(): ReactElement | null {
  const { current, trail, scope, query, speaker } = useReview();
  if (!current) return null;
  const whole = scope === null ? 'the corpus' : 'this recording';
  const seen = `${trail.length} seen in ${speaker ? `the tiers of ${speaker}` : query ? 'the hits' : whole}`;
  if (current.kind === 'doubt') return <DoubtBar doubt={current} seen={seen} />;
  const isMiss = current.kind === 'miss';
  return (
    <section className="banner review" aria-label="Review" data-item={`${current.recording} ${current.time}`}>
      <span className="grow" aria-live="polite" title="Arrows or a click move the boundary. Space plays it again.">
        <b>{isMiss ? 'Is one missing here?' : 'Is this boundary right?'}</b>
        <span className="muted small clipped">
          {formatPercent(current.confidence)} sure · {seen}
        </span>
      </span>
      <CommandButton id="review-accept" look="primary" showKey>
        {isMiss ? 'Add' : 'Accept'}
      </CommandButton>
      <CommandButton id="review-remove" showKey>
        {isMiss ? 'No' : 'Remove'}
      </CommandButton>
      <CommandButton id="review-skip" showKey>
        Skip
      </CommandButton>
      <CommandButton id="accept-rest">The rest…</CommandButton>
      <CommandButton id="review-stop" icon={X} look="quiet" />
    </section>
  );
}
