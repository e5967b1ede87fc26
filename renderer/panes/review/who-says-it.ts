import { spelled, wordsAt } from '../../../core/annotation/doubts.ts';
import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { channelOf, plainNameOf } from '../../../core/annotation/speakers.ts';
import type { Span, Tier } from '../../../core/annotation/tier.ts';
import { InputError } from '../../../core/errors.ts';
import { speakerRowOf } from '../../editor/speaker.ts';
import { useEditor } from '../../editor/store.ts';
import type { Question } from '../../state/shell.ts';

const nameOf = (tier: Tier): string => speakerRowOf(tier).name || tier.name;

/**
 * Asks whose some speech with no words is, by the id of a speaker's tier. The tier that has the doubt tells that only
 * where its speaker has a microphone of their own.
 */
export function whoSaysIt(doubted: Tier, speech: Span): Pick<Question, 'choice' | 'check' | 'hint'> {
  const { grid, recording } = useEditor.getState();
  const own = ownTiers(grid);
  const tiers = own.filter((tier) => tier.kind === 'interval' && plainNameOf(own, tier) === plainNameOf(own, doubted));
  const hint = 'If someone else says these words, cancel and choose Leave it.';
  if (!recording || tiers.length < 2) return { hint: `The words go into tier "${doubted.name}". ${hint}` };
  const channel = channelOf(own, doubted, recording);
  const isAlone = tiers.every((tier) => tier === doubted || channelOf(own, tier, recording) !== channel);
  return {
    hint,
    choice: {
      label: 'Who says it',
      options: tiers.map((tier) => [String(tier.id), nameOf(tier)]),
      initial: channel !== undefined && isAlone ? String(doubted.id) : undefined,
    },
    check(_: string, chosen?: string): void {
      const tier = tiers.find(({ id }) => String(id) === chosen) ?? doubted;
      const said = wordsAt(grid, tier, speech).filter(({ index }) => !tier.marks[index].unsaid);
      if (tier !== doubted && said.length > 0)
        throw new InputError(
          `${nameOf(tier)} already says “${spelled(said)}” at this time. Correct those words first.`,
        );
    },
  };
}
