import { type ReactElement, useEffect, useRef } from 'react';
import { spanOf } from '../../core/annotation/tier.ts';
import { EDITOR_INPUT_ID } from '../state/shell.ts';
import { useXsampa } from '../state/xsampa.ts';
import { textWidth } from './draw/text.ts';
import { wrap } from './label-layout.ts';
import { xOf } from './layout.ts';
import { useLayout } from './stage.ts';
import { selectedLabel, selectedTier, useEditor } from './store.ts';
import { mirrorLabel, onCompositionEnd, onLabelInput, stopTyping } from './typing.ts';
import { clamp } from './view.ts';

/** The boundaries on either side stay in sight, and free for the pointer, by this much. */
const GRIP = 5;
const SETTLE_MS = 100;
const TYPE = { size: 15, line: 18, padding: 12 };
const FLOATING = { least: 28, most: 460 };

/**
 * The field lies within its interval if the text fits there. If not, it floats above the tier, and so covers neither of
 * its boundaries. It is kept in place even while it is unseen, since an IME's window opens there.
 */
function place(input: HTMLTextAreaElement): void {
  const { grid, view, isTyping } = useEditor.getState();
  const layout = useLayout.getState();
  const tier = selectedTier();
  const lane = layout.tiers[grid.tiers.findIndex(({ id }) => id === tier?.id)];
  input.classList.toggle('typing', isTyping);
  if (!tier || !lane || selectedLabel() < 0) return;
  const span = spanOf(grid, tier, selectedLabel());
  const [left, right] = [span.start, span.end].map((time) =>
    clamp(xOf(time, view, layout), layout.gutter, layout.width),
  );
  const paragraphs = input.value.split('\n');
  const measure = (text: string): number => textWidth(text, TYPE.size);
  const needed = Math.max(...paragraphs.map(measure)) + TYPE.padding;
  const heightAt = (width: number): number =>
    paragraphs.flatMap((text) => wrap(text, width - TYPE.padding, Number.POSITIVE_INFINITY, measure)).length *
    TYPE.line;
  const room = right - left - 2 * GRIP;
  const fits = room >= clamp(needed, FLOATING.least, FLOATING.most / 2) && heightAt(room) + 4 <= lane.height;
  const width = fits ? room : clamp(needed, FLOATING.least, Math.min(FLOATING.most, layout.width - layout.gutter));
  const height = fits ? lane.height - 1 : Math.min(lane.top, heightAt(width) + 10);
  const x = clamp((left + right - width) / 2, layout.gutter, layout.width - width);
  const top = fits ? lane.top : lane.top - height;
  input.classList.toggle('floating', !fits);
  const tag = input.nextElementSibling as HTMLElement;
  const isInView = span.end >= view.start && span.start <= view.end;
  tag.style.transform = `translate(${Math.round(x + width / 2)}px, ${isTyping ? top : lane.top}px)`;
  tag.hidden = !isInView;
  Object.assign(input.style, {
    transform: `translate(${Math.round(x)}px, ${top}px)`,
    width: `${Math.round(width)}px`,
    height: `${height}px`,
    paddingTop: `${fits ? Math.max(0, (height - heightAt(width)) / 2 - 2) : 3}px`,
  });
}

export function LabelField(): ReactElement {
  const field = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    let placing: ReturnType<typeof setTimeout> | undefined;
    const update = (): void => {
      const input = field.current;
      if (!input) return;
      mirrorLabel();
      clearTimeout(placing);
      // Unseen, it can wait until a scroll or a drag has ended.
      if (useEditor.getState().isTyping || input.classList.contains('typing')) place(input);
      else placing = setTimeout(place, SETTLE_MS, input);
    };
    update();
    const stops = [
      useEditor.subscribe(update),
      useLayout.subscribe(update),
      useXsampa.subscribe(update),
      () => clearTimeout(placing),
    ];
    return () => {
      for (const stop of stops) stop();
    };
  }, []);
  return (
    <>
      <textarea
        ref={field}
        id={EDITOR_INPUT_ID}
        aria-label="Label of the selected interval. F6 leaves the editor."
        dir="auto"
        spellCheck={false}
        autoCapitalize="off"
        autoComplete="off"
        onInput={(event) => onLabelInput(event.currentTarget, event.nativeEvent as InputEvent)}
        onCompositionEnd={(event) => onCompositionEnd(event.currentTarget)}
        onBlur={stopTyping}
      />
      <span className="xsampa-tag" hidden>
        X-SAMPA
      </span>
    </>
  );
}
