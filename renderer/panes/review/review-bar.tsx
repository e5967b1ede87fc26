import { LayoutGrid, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatPercent } from '../../controls/format.ts';
import { useEditor } from '../../editor/store.ts';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { judgedBoundary } from './boundary-verdicts.ts';
import { DoubtBar } from './doubt-bar.tsx';
import { type Review, useReview } from './store.ts';

const WORDING: Record<'proposal' | 'miss' | 'gone', { question: string; accept: string; remove?: string }> = {
  proposal: { question: 'Is this boundary right?', accept: 'Accept', remove: 'Remove' },
  miss: { question: 'Is one missing here?', accept: 'Add', remove: 'No' },
  gone: { question: 'Nothing is left to judge here', accept: 'Next' },
};

function countdown({ of, left }: Review): string {
  const where = of?.speaker ? ` for ${of.speaker}` : of?.query ? ' in the hits' : of?.scope ? ' in this recording' : '';
  if (!left) return 'counting…';
  const [all, doubtful] = [left.all, left.doubtful].map((n) => n.toLocaleString('en'));
  return left.doubtful > 0 ? `${doubtful} doubtful of ${all} left${where}` : `${all} left${where}, none doubtful`;
}

export function ReviewBar(): ReactElement | null {
  const review = useReview();
  const isGone = useEditor((editor) => judgedBoundary(review.shown, editor) === undefined);
  if (!review.shown) return null;
  const { item: current, group, place } = review.shown;
  const left = countdown(review);
  if (current.kind === 'doubt') return place ? <DoubtBar doubt={current} place={place} left={left} /> : null;
  const { question, accept, remove } = WORDING[isGone ? 'gone' : current.kind];
  return (
    <section className="banner review" aria-label="Review" data-item={`${current.recording} ${current.time}`}>
      <span className="grow" aria-live="polite" title="Arrows or a click move the boundary. Space plays it again.">
        <span className="clipped">
          <b>{question}</b>
          {group.length > 1 && ` ${group.indexOf(current) + 1} of ${group.length} here`}
        </span>
        <span className="muted small clipped">
          {formatPercent(current.confidence)} sure · {left}
        </span>
      </span>
      <CommandButton id="review-accept" look="primary" showKey>
        {accept}
      </CommandButton>
      {group.length > 1 && <CommandButton id="review-accept-group">All here</CommandButton>}
      {remove && (
        <CommandButton id="review-remove" showKey>
          {remove}
        </CommandButton>
      )}
      <CommandButton id="review-skip" showKey>
        Skip
      </CommandButton>
      <CommandButton id="accept-rest">The rest…</CommandButton>
      <CommandButton id="review-tokens" icon={LayoutGrid} />
      <CommandButton id="review-stop" icon={X} look="quiet" />
    </section>
  );
}
