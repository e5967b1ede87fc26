// The moves of the random work on interviews that answer a doubtful place, or check tokens side by side.
import { expect } from 'vitest';
import { DEFAULT_ACOUSTICS } from '../../../core/acoustics/settings.ts';
import { withPhonesRealigned } from '../../../core/aligners/remedies.ts';
import { applyChanges } from '../../../core/annotation/change.ts';
import { isOpen, withDoubtsDealtWith } from '../../../core/annotation/doubts.ts';
import { chooseFormants } from '../../../core/annotation/formant-choices.ts';
import { pairFor } from '../../../core/annotation/speaker-edits.ts';
import type { Grid } from '../../../core/annotation/tier.ts';
import { deniableIn, denyPlace, placeAround, settlePlace, spanOfAll } from '../../../core/corpus/review-place.ts';
import { giftsAt } from '../../../core/corpus/review-remedies.ts';
import { acceptToken, dragBoundary, findToken, viewOfToken } from '../../../core/corpus/tokens/edits.ts';

const NAMES = { wordTier: 'words', phoneTier: 'phones' };

export interface Session {
  project;
  random(): number;
  gridOf(recording: number): Grid;
  /** Makes a person's edit, as one step. */
  edit(recording: number, changesOf: (grid: Grid) => unknown): Promise<void>;
  /** Notes a step that has been made. */
  note(step: string | null): Promise<unknown>;
  /** Says that a recording's labels have changed. */
  reword(recording: number): void;
}

const pick = <Item>({ random }: Session, items: readonly Item[]): Item => items[Math.floor(random() * items.length)];

async function someTokens(session: Session, source: object, count: number) {
  const { tokens } = await session.project.call('/tokens/list', source);
  const first = Math.floor(session.random() * Math.max(0, tokens.length - count));
  return tokens.slice(first, first + count);
}

const PHONES = { of: 'hits', query: { tier: 'phones' } };

/** A page is one step in all its recordings, and its excerpts lead to just what the whole tiers would. */
async function page(session: Session): Promise<void> {
  const tokens = await someTokens(session, session.random() < 0.5 ? PHONES : { of: 'review', scope: null }, 12);
  const spans = tokens.map((token) => ({ recording: token.recording, ...viewOfToken(token) }));
  const excerpts = await session.project.call('/tokens/excerpts', { spans });
  const accepted = (grid: Grid, i: number) =>
    withDoubtsDealtWith(grid, acceptToken(grid, findToken(grid, tokens[i]), spans[i], true));
  const changes = new Map<number, any[]>();
  for (const [i, { recording }] of tokens.entries()) {
    const before = changes.get(recording) ?? [];
    const own = accepted(applyChanges(excerpts[i].grid, before), i);
    expect(own).toEqual(accepted(applyChanges(session.gridOf(recording), before), i));
    changes.set(recording, [...before, ...own]);
  }
  const [step, edited] = [crypto.randomUUID(), [...changes].filter(([, own]) => own.length > 0)];
  for (const [recording, own] of edited) await session.project.edit(recording, own, step);
  await session.note(edited.length > 0 ? step : null);
}

/** Drags a phone's edge, perhaps across its neighbour within the word, or leaves the phone out. */
async function token(session: Session): Promise<void> {
  const [listed] = await someTokens(session, PHONES, 1);
  if (!listed) return;
  session.reword(listed.recording);
  await session.edit(listed.recording, (grid) => {
    const found = findToken(grid, listed);
    if (session.random() < 0.3) return chooseFormants(grid, found.tier.name, found, 'left out');
    const edge = found.edges.end ?? found.start;
    return dragBoundary(grid, found.tier, edge, edge + 0.2 * (session.random() - 0.5), true).changes;
  });
}

async function sort(session: Session): Promise<void> {
  const tokens = await someTokens(session, PHONES, 40);
  for (const name of ['measureTokens', 'compareTokens']) {
    const job = await session.project.job(name, { tokens, acoustics: DEFAULT_ACOUSTICS });
    expect(job).toMatchObject({ state: 'done', failures: [], step: null, result: { length: tokens.length } });
  }
  await session.note(null);
}

/** Whatever the answer is, the place has no doubt left. */
async function place(session: Session): Promise<void> {
  const queue = await session.project.call('/corpus/queue', { scope: null, query: null, skip: 0, withDoubts: true });
  const item: any = pick(
    session,
    queue.filter(({ kind }) => kind === 'doubt'),
  );
  if (!item) return;
  const { recording } = item;
  const tierIn = ({ tiers }: Grid) => tiers.find(({ id }) => id === item.tier);
  const asked = placeAround(tierIn(session.gridOf(recording)), item);
  await session.edit(recording, async (grid) => {
    const tier = tierIn(grid);
    const gift = pick(session, giftsAt(grid, tier, asked));
    if (deniableIn(asked).length > 0 && !gift && session.random() < 0.5) {
      session.reword(recording);
      return denyPlace(grid, tier, asked);
    }
    if (!gift) return settlePlace(grid, tier, asked);
    const speaker = pairFor(grid, tier, NAMES).stem;
    const { changes } = await withPhonesRealigned(grid, tier, gift, NAMES, (stretches) =>
      session.project.call('/speech/realign', { recording, speaker, stretches }),
    );
    return settlePlace(grid, tier, { ...asked, ...spanOfAll([asked, gift.word]) }, changes);
  });
  const left = tierIn(session.gridOf(recording)).doubts?.filter(isOpen) ?? [];
  expect(left.filter(({ start, end }) => start >= asked.start && end <= asked.end)).toEqual([]);
}

export const CHECKING_MOVES = { page, token, sort, place };
