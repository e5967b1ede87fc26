import { InputError } from '../errors.ts';
import { type Change, marksChange } from './change.ts';
import { type Mark, type Tier, withDrafted } from './tier.ts';
import { withUnsaid } from './unsaid.ts';

export function withLabel(mark: Mark, text: string): Mark {
  return text === mark.text ? mark : withDrafted({ ...mark, text, typed: true }, false);
}

/** A word that is typed over an unsaid one counts as said. */
export function setLabel(tier: Tier, index: number, text: string): Change[] {
  const mark = tier.marks[index];
  return text === mark.text ? [] : marksChange(tier, [mark], [withUnsaid(withLabel(mark, text), false)]);
}

/**
 * Moves the label at `index`, and the run of labels ahead of it, one interval along.
 * The run ends at the first blank interval, which takes up the shift, so no label is lost.
 */
export function shiftLabels(tier: Tier, index: number, direction: -1 | 1): Change[] {
  const run: Mark[] = [];
  for (let i = index; run.at(-1)?.text !== ''; i += direction) {
    if (!tier.marks[i]) {
      const side = direction > 0 ? 'right' : 'left';
      throw new InputError(
        `There is no blank interval to the ${side} to take up the shift. Add a boundary there first.`,
      );
    }
    run.push(tier.marks[i]);
  }
  return marksChange(
    tier,
    run,
    run.map((mark, i) => withUnsaid(withLabel(mark, i === 0 ? '' : run[i - 1].text), false)),
  );
}

/** Gives the labels to the interval or point at `index`, and to those after it. */
export function setLabels(tier: Tier, index: number, labels: readonly string[]): Change[] {
  const room = tier.marks.length - index;
  if (labels.length > room)
    throw new InputError(
      `There are ${labels.length} labels, and from here on tier "${tier.name}" has room for ${room}.`,
    );
  const old = tier.marks.slice(index, index + labels.length);
  return marksChange(
    tier,
    old,
    old.map((mark, i) => (mark.text === labels[i] ? mark : withUnsaid(withLabel(mark, labels[i]), false))),
  );
}
