import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatPercent } from '../../controls/format.ts';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { DoubtBar } from './doubt-bar.tsx';
import { leftToReview, type Review, useReview } from './store.ts';

function countdown(review: Review): string {
  const { scope, query, speaker } = review;
  const left = leftToReview(review);
  const where = speaker ? ` for ${speaker}` : query ? ' in the hits' : scope === null ? '' : ' in this recording';
  if (!left) return 'counting…';
  const [all, doubtful] = [left.all, left.doubtful].map((n) => n.toLocaleString('en'));
  return left.doubtful > 0 ? `${doubtful} doubtful of ${all} left${where}` : `${all} left${where}, none doubtful`;
}

export function ReviewBar(): ReactElement | null {
  const review = useReview();
  const { current, group } = review;
  if (!current) return null;
  const left = countdown(review);
  if (current.kind === 'doubt') return <DoubtBar doubt={current} left={left} />;
  const isMiss = current.kind === 'miss';
  return (
    <section className="banner review" aria-label="Review" data-item={`${current.recording} ${current.time}`}>
      <span className="grow" aria-live="polite" title="Arrows or a click move the boundary. Space plays it again.">
        <span className="clipped">
          <b>{isMiss ? 'Is one missing here?' : 'Is this boundary right?'}</b>
          {group.length > 1 && ` ${group.indexOf(current) + 1} of ${group.length} here`}
        </span>
        <span className="muted small clipped">
          {formatPercent(current.confidence)} sure · {left}
        </span>
      </span>
      <CommandButton id="review-accept" look="primary" showKey>
        {isMiss ? 'Add' : 'Accept'}
      </CommandButton>
      {group.length > 1 && <CommandButton id="review-accept-group">All here</CommandButton>}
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
