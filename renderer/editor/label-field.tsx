import { type ReactElement, useEffect, useRef } from 'react';
import { spanOf } from '../../core/annotation/tier.ts';
import { EDITOR_INPUT_ID } from '../state/shell.ts';
import { GUTTER, xOf } from './layout.ts';
import { useLayout } from './stage.ts';
import { selectedLabel, selectedTier, useEditor } from './store.ts';
import { mirrorLabel, onCompositionEnd, onLabelInput, stopTyping } from './typing.ts';
import { clamp } from './view.ts';

const LEAST_WIDTH = 64;
/** The boundaries on either side stay free for the pointer by this much. */
const GRIP = 6;
const SETTLE_MS = 100;
const LETTER_WIDTH = 10;

/** Keeps the field over the selected interval even while it is unseen, since an IME's window opens there. */
function place(input: HTMLTextAreaElement): void {
  const { grid, view, isTyping } = useEditor.getState();
  const layout = useLayout.getState();
  const tier = selectedTier();
  const lane = layout.tiers[grid.tiers.findIndex(({ id }) => id === tier?.id)];
  input.classList.toggle('typing', isTyping);
  if (!tier || !lane || selectedLabel() < 0) return;
  const span = spanOf(grid, tier, selectedLabel());
  const [left, right] = [span.start, span.end].map((time) =>
    clamp(xOf(time, view, layout.width), GUTTER, layout.width),
  );
  const room = right - left - 2 * GRIP;
  const width = clamp(Math.max(room, LETTER_WIDTH * input.value.length + 24), LEAST_WIDTH, layout.width - GUTTER);
  const x = clamp((left + right - width) / 2, GUTTER, layout.width - width);
  input.classList.toggle('fits', width <= room);
  Object.assign(input.style, {
    transform: `translate(${Math.round(x)}px, ${lane.top}px)`,
    width: `${Math.round(width)}px`,
    height: `${lane.height - 1}px`,
    paddingTop: `${lane.height / 2 - 13}px`,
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
    const stops = [useEditor.subscribe(update), useLayout.subscribe(update), () => clearTimeout(placing)];
    return () => {
      for (const stop of stops) stop();
    };
  }, []);
  return (
    <textarea
      ref={field}
      id={EDITOR_INPUT_ID}
      aria-label="Label of the selected interval. F6 leaves the editor."
      dir="auto"
      wrap="off"
      spellCheck={false}
      autoCapitalize="off"
      autoComplete="off"
      onInput={(event) => onLabelInput(event.currentTarget, event.nativeEvent as InputEvent)}
      onCompositionEnd={(event) => onCompositionEnd(event.currentTarget)}
      onBlur={stopTyping}
    />
  );
}
