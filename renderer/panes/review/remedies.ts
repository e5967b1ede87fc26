// The remedies of the place on show are worked out while the user listens, and laid under the signal.
import { create } from 'zustand';
import { withPhonesRealigned } from '../../../core/aligners/remedies.ts';
import { applyChanges } from '../../../core/annotation/change.ts';
import { pairFor } from '../../../core/annotation/speaker-edits.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { settlePlace, spanOfAll } from '../../../core/corpus/review-place.ts';
import {
  type FilledPause,
  filledPausesAt,
  type Gift,
  giftsAt,
  type Side,
} from '../../../core/corpus/review-remedies.ts';
import { edit } from '../../editor/edit.ts';
import { pronouncingOfTier } from '../../editor/speaker.ts';
import { useEditor } from '../../editor/store.ts';
import { keyTitle } from '../../state/commands/keys.ts';
import { commandNamed } from '../../state/commands/registry.ts';
import { useProject } from '../../state/project.ts';
import { askRealigned } from '../align/actions.ts';
import { type Shown, useReview } from './store.ts';
import { alignAsSaid } from './verdicts.ts';

export const useRemedies = create<{ gifts: readonly Gift[]; pauses: readonly FilledPause[] }>(() => ({
  gifts: [],
  pauses: [],
}));

/** Resolves once the phones of the gifts on offer are realigned. */
let working: Promise<unknown> = Promise.resolve();

function offer(gifts: readonly Gift[], tierName: string): void {
  const { grid, offers: before } = useEditor.getState();
  const offers = gifts.flatMap(({ side, word, changes }) => {
    const tier = tierNamed(applyChanges(grid, changes), tierName);
    return tier ? [{ title: keyTitle(commandNamed(`review-give-${side}`).keys[0]), tier, span: word }] : [];
  });
  useRemedies.setState({ gifts });
  if (offers.length + before.length > 0) useEditor.setState({ offers });
}

function workOut(): void {
  const [{ shown }, { grid, recording }, { settings }] = [
    useReview.getState(),
    useEditor.getState(),
    useProject.getState(),
  ];
  const tier = grid.tiers.find(({ id }) => id === shown?.tier);
  const gifts = tier && shown?.place ? giftsAt(grid, tier, shown.place) : [];
  const { stem, phoneTier } = pairFor(grid, tier, settings);
  const shownIn = tierNamed(grid, phoneTier)?.name ?? tier?.name ?? '';
  const { language, tierLanguage } = pronouncingOfTier(tier);
  useRemedies.setState({
    pauses: tier && shown?.place ? filledPausesAt(grid, tier, shown.place, tierLanguage ?? language) : [],
  });
  offer(gifts, shownIn);
  if (!tier || !recording || gifts.length === 0) return;
  // If the aligner cannot be asked, what is on show and on offer is the word with its outer phone drawn out.
  const realigned = gifts.map((gift) =>
    withPhonesRealigned(grid, tier, gift, settings, (stretches) => askRealigned(recording, stem, stretches)).catch(
      () => gift,
    ),
  );
  working = Promise.all(realigned).then((found) => useRemedies.getState().gifts === gifts && offer(found, shownIn));
}

useReview.subscribe(({ shown }, before) => shown?.place !== before.shown?.place && workOut());
useEditor.subscribe(({ grid }, before) => grid !== before.grid && useReview.getState().shown?.place && workOut());

export function giftTo(side: Side): Gift | undefined {
  return useRemedies.getState().gifts.find((gift) => gift.side === side);
}

/** It gives whether the place is settled. */
export async function giveSpeech({ tier: id, place }: Shown, side: Side): Promise<boolean> {
  await working;
  const [gift, { grid }] = [giftTo(side), useEditor.getState()];
  const tier = grid.tiers.find((each) => each.id === id);
  if (!gift || !tier || !place) return false;
  const changes = settlePlace(grid, tier, { ...place, ...spanOfAll([place, gift.word]) }, gift.changes);
  return edit(`Give the speech to “${gift.word.text}”`, changes) !== undefined;
}

export function fillPause({ tier: id, place }: Shown, index: number): Promise<boolean> | false {
  const [pause, tier] = [
    useRemedies.getState().pauses[index],
    useEditor.getState().grid.tiers.find((each) => each.id === id),
  ];
  return pause && tier && place ? alignAsSaid(tier, place, pause.text) : false;
}
