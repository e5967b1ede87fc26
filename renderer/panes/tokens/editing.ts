// A person's edits to tokens, which are the editor's own edits made to recordings that need not be open.
import {
  addManualBoundary,
  handlesAt,
  moveBoundaries,
  removeBoundaries,
} from '../../../core/annotation/boundary-edits.ts';
import type { Change } from '../../../core/annotation/change.ts';
import { signed } from '../../../core/annotation/checkers.ts';
import { withDoubtsDealtWith } from '../../../core/annotation/doubts.ts';
import { boundaryIndex, indexAt } from '../../../core/annotation/find.ts';
import { chooseFormants } from '../../../core/annotation/formant-choices.ts';
import { setLabel } from '../../../core/annotation/label-edits.ts';
import { mergeIntervals } from '../../../core/annotation/merge.ts';
import { type Grid, middleOf } from '../../../core/annotation/tier.ts';
import { acceptToken, dragBoundary, type FoundToken, isLeftOut } from '../../../core/corpus/tokens/edits.ts';
import type { ListedToken } from '../../../core/corpus/tokens/list.ts';
import { count } from '../../../core/count.ts';
import { nudged } from '../../editor/boundaries.ts';
import { loadRecording } from '../../editor/document.ts';
import { canEdit, editRecordings, withConsequences } from '../../editor/edit.ts';
import { holdsPhones } from '../../editor/phone-tiers.ts';
import { useDisplay } from '../../state/display.ts';
import { notify } from '../../state/notices.ts';
import { allSaved } from '../../state/outbox.ts';
import { useProject } from '../../state/project.ts';
import { type Direction, editDepth, undoOrRedoInProject } from '../../state/undo.ts';
import { askMergedLabel } from '../review/boundary-verdicts.ts';
import { choose, chosenTile, scrollToRow, turnTo } from './moving.ts';
import { chosenToken, pageRange, useSheet, useTokens } from './store.ts';
import { distrustTiles, find, isComplete, showChanges, useTiles } from './tiles.ts';

const isLinked = (): boolean => useDisplay.getState().linked;

let lastTurn: Promise<unknown> = Promise.resolve();

/** Some edits have to wait for their recording's tiers, and none may overtake another. */
function inTurn(work: () => unknown): Promise<unknown> {
  const turn = lastTurn.then(work);
  lastTurn = turn.catch(() => undefined);
  return turn;
}

/** Where each step of undo was made, by the window's depth of edits after it. */
const madeAt = new Map<number, { token: ListedToken; topRow: number }>();

useTokens.subscribe(({ sorted }, before) => sorted !== before.sorted && madeAt.clear());

function save(label: string, token: ListedToken, changes: ReadonlyMap<number, readonly Change[]>): void {
  if (editRecordings(label, changes, distrustTiles))
    madeAt.set(editDepth(), { token, topRow: useSheet.getState().topRow });
}

type Derive = (grid: Grid, found: FoundToken) => Change[];

/** Moving or accepting a boundary needs only the tile's own excerpt, and so shows at once. */
function changeTimes(token: ListedToken, derive: Derive): Change[] {
  const { grid, found } = useTiles.getState().get(token) ?? {};
  const changes =
    grid && found ? signed(withDoubtsDealtWith(grid, derive(grid, found)), useProject.getState().checker) : [];
  if (changes.length > 0) showChanges(token.recording, changes);
  return changes;
}

function editTimes(label: string, token: ListedToken, derive: Derive): Promise<unknown> {
  return inTurn(() => canEdit() && save(label, token, new Map([[token.recording, changeTimes(token, derive)]])));
}

/** A label has consequences far off, as in the text of its utterance, so this reads the whole recording. */
function editLabels(label: string, token: ListedToken, derive: Derive): Promise<unknown> {
  return inTurn(async () => {
    if (!canEdit()) return;
    await allSaved();
    const { grid } = await loadRecording(token.recording);
    const found = find(grid, token);
    const changes = found ? withConsequences(grid, derive(grid, found)) : [];
    showChanges(token.recording, changes);
    save(label, token, new Map([[token.recording, changes]]));
  });
}

/** Ends a drag of any boundary in a token's tile. */
export function dropBoundary(token: ListedToken, from: number, to: number, linked: boolean): Promise<unknown> {
  const { grid, found } = useTiles.getState().get(token) ?? {};
  const derive: Derive = (within, { tier }) =>
    boundaryIndex(tier, from) < 0 ? [] : dragBoundary(within, tier, from, to, linked).changes;
  const removes = grid && found && dragBoundary(grid, found.tier, from, to, linked).removed !== undefined;
  return removes ? editLabels('Remove interval', token, derive) : editTimes('Move boundary', token, derive);
}

/** The time of the edge that the keys act on. */
export function chosenEdge({ edges }: FoundToken, edge = useTokens.getState().edge): number | undefined {
  return edges[edge] ?? edges.start ?? edges.end;
}

export function nudgeEdge(token: ListedToken, seconds: number): Promise<unknown> {
  const { edge } = useTokens.getState();
  return editTimes('Move boundary', token, (grid, found) => {
    const time = chosenEdge(found, edge);
    if (time === undefined) return [];
    return moveBoundaries(grid, handlesAt(grid, found.tier, time, isLinked()), nudged(time, seconds));
  });
}

export async function removeEdge(token: ListedToken): Promise<unknown> {
  const { grid, found } = useTiles.getState().get(token) ?? {};
  const time = found && chosenEdge(found);
  if (!grid || !found || time === undefined) return undefined;
  const text = await askMergedLabel(grid, found.tier, boundaryIndex(found.tier, time));
  if (text === null) return undefined;
  return editLabels('Remove boundary', token, (whole, { tier }) => {
    const index = boundaryIndex(tier, time);
    if (index < 0) return [];
    return tier.kind === 'point' ? removeBoundaries(tier, index) : mergeIntervals(whole, tier, index, text);
  });
}

/** Opens the field for the label at a time in the selected tile, or else for the token's own. Typing replaces it. */
export function startRelabelling(at?: number): void {
  const found = chosenTile()?.found;
  if (!found || !canEdit()) return;
  const time = at ?? middleOf(found);
  const text = found.tier.marks[Math.max(0, indexAt(found.tier.marks, time))].text;
  useTokens.setState({ typing: { time, text } });
}

export function relabel(token: ListedToken, time: number, text: string): Promise<unknown> {
  return editLabels('Relabel', token, (_, { tier }) => setLabel(tier, Math.max(0, indexAt(tier.marks, time)), text));
}

/** Adds a boundary, by default in the token's middle, and asks for the label of the interval that it begins. */
export async function split(token: ListedToken, at?: number): Promise<void> {
  const found = useTiles.getState().get(token)?.found;
  if (found?.tier.kind !== 'interval') return;
  const time = at ?? middleOf(found);
  await editTimes('Add boundary', token, (grid, { tier }) => addManualBoundary(grid, tier, time));
  if (chosenToken() === token) startRelabelling(time);
}

export function toggleLeftOut(token: ListedToken): Promise<unknown> | undefined {
  const { grid, found } = useTiles.getState().get(token) ?? {};
  if (!grid || !found) return undefined;
  if (found.tier.kind !== 'interval' || !holdsPhones(found.tier.name) || found.text.trim() === '') {
    notify('Only a labelled phone can be left out of the measurements. To leave this token unchecked, skip it.');
    return undefined;
  }
  const isOut = isLeftOut(grid, found);
  return editLabels(isOut ? 'Take the token back in' : 'Leave the token out', token, (whole, now) =>
    chooseFormants(whole, now.tier.name, now, isOut ? undefined : 'left out'),
  );
}

export function toggleSkipped(token: ListedToken): void {
  const skipped = new Set(useTokens.getState().skipped);
  if (!skipped.delete(token)) skipped.add(token);
  useTokens.setState({ skipped });
}

/** Whether all the tokens of the page are there to be seen. */
export function isPageShown(): boolean {
  const [{ first, end }, tiles] = [pageRange(), useTiles.getState()];
  return (
    end > first &&
    useTokens
      .getState()
      .sorted.slice(first, end)
      .every((token) => isComplete(tiles.get(token)))
  );
}

/** Accepts the edges in question of the tokens wholly in sight, as one step, and goes on. What no one could see stays open. */
export function acceptPage(): Promise<unknown> {
  const [{ first, end }, { sorted, skipped }] = [pageRange(), useTokens.getState()];
  return inTurn(() => {
    if (!canEdit() || pageRange().first !== first || useTokens.getState().sorted !== sorted) return;
    const changes = new Map<number, Change[]>();
    for (const token of sorted.slice(first, end)) {
      const tile = useTiles.getState().get(token);
      if (skipped.has(token) || !tile?.picture?.shades) continue;
      const own = changeTimes(token, (grid, found) => acceptToken(grid, found, tile.view, isLinked()));
      changes.set(token.recording, [...(changes.get(token.recording) ?? []), ...own]);
    }
    save('Accept a page of tokens', sorted[first], changes);
    if (end < sorted.length) turnTo(end);
    else notify(`That was the last page.${skipped.size > 0 ? ` You skipped ${count(skipped.size, 'token')}.` : ''}`);
  });
}

/** Undoes or redoes without leaving the tokens, and goes to where the step was made. */
export function undoOrRedoHere(direction: Direction): Promise<unknown> {
  return inTurn(async () => {
    const before = editDepth();
    await undoOrRedoInProject(direction);
    const place = editDepth() === before ? undefined : madeAt.get(Math.max(before, editDepth()));
    if (!place) return;
    scrollToRow(place.topRow);
    choose(useTokens.getState().sorted.indexOf(place.token));
  });
}
