// Counts the keys, clicks and drags of a scripted user: in the review, one place at a time, and with tokens side by side.
// The project aligns and lists; only the user knows the reference. The rules are in docs/evaluation.md.
//   npm run build && node test/bench/keys.ts

import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { boundaryTimes } from '../../core/annotation/annotation.ts';
import { isOpen } from '../../core/annotation/doubts.ts';
import { boundaryAt } from '../../core/annotation/find.ts';
import { tierInQuestion } from '../../core/corpus/review.ts';
import { DOUBTFUL_BELOW, isDoubtful } from '../../core/corpus/review-item.ts';
import { placeAround, settlePlace } from '../../core/corpus/review-place.ts';
import { doubtfulNear, together } from '../../core/corpus/together.ts';
import { readAnnotation } from '../../core/formats/index.ts';
import { strictScores } from '../../core/scoring/matching.ts';
import { type Correction, ScriptedUser } from '../support/scripted-user.ts';
import { launch, openProject } from '../support/server.ts';
import { sharedFiles, sharedPath } from '../support/shared.ts';
import { scratch } from './command.ts';
import { publish } from './page.ts';

const GOAL = 0.97;
const NAMES = { wordTier: 'words', phoneTier: 'phones' };
/** The page of a window of 1360×760. */
const PAGE = { columns: 6, tokens: 24 };
/** How far the view reaches from a boundary. A longer move takes several clicks or drags. */
const REACH_SECONDS = { review: 0.3, tile: 0.18 };
/** How much of the queue the window holds. */
const WAITING = 40;
const NUDGE_SECONDS = 0.01;

const server = await launch({ home: join(scratch, 'home') });

/** Aligns some recordings in a project, and gives all that its review and its tokens would show. */
async function aligned(name: string, paths: string[], language: string) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const path of paths) cpSync(path, join(folder, basename(path)));
  const project = await openProject(server.call, folder);
  await project.call('/settings', { language });
  await project.job('align');
  const recordings = [];
  for (const each of (await project.state()).recordings) recordings.push(await project.read(each.name));
  const queue = await project.call('/corpus/queue', { scope: null, query: null, skip: 100_000, withDoubts: true });
  const { tokens } = await project.call('/tokens/list', { of: 'review', scope: null });
  return { recordings, queue, tokens };
}

type Corpus = Awaited<ReturnType<typeof aligned>>;

function referenceOf({ recording, grid }) {
  const path = sharedPath('speech', 'scenes', 'reference', `${recording.name}.TextGrid`);
  const tiers = readAnnotation(readFileSync(path), path).annotation.tiers.filter(({ name }) => name.endsWith('phones'));
  return new Map(tiers.map((tier) => [grid.tiers.find(({ name }) => name === tier.name).id, boundaryTimes(tier)]));
}

interface Work {
  /** Whether the user has a reference to correct to. */
  corrects?: boolean;
  addsMissing?: boolean;
  hasMouse?: boolean;
  /** Whether they stop where the doubtful boundaries end. */
  onlyDoubtful?: boolean;
}

class Session {
  keys = 0;
  /** Clicks and drags. */
  mouse = 0;
  seen = 0;
  readonly work: Work;
  readonly users: Map<number, ScriptedUser>;

  constructor({ recordings }: Corpus, work: Work) {
    this.work = work;
    this.users = new Map(
      recordings.map((each) => [
        each.recording.id,
        new ScriptedUser(each.grid, work.corrects ? referenceOf(each) : new Map()),
      ]),
    );
  }

  get score(): number {
    const { precision, f1 } = strictScores([...this.users.values()].flatMap((user) => user.counts()));
    return this.work.addsMissing ? f1 : precision;
  }

  get isDone(): boolean {
    return Boolean(this.work.corrects) && this.score >= GOAL;
  }

  /** By key, a boundary is nudged until it is within 10 ms. */
  move(seconds: number, reach: number): void {
    if (this.work.hasMouse) this.mouse += Math.ceil(seconds / reach);
    else this.keys += Math.ceil(seconds / NUDGE_SECONDS - 1);
  }

  missingAt(user: ScriptedUser, tier: number, time: number): Correction[] {
    return this.work.addsMissing ? user.addMissing(tier, time, REACH_SECONDS.tile) : [];
  }
}

/** Each doubt takes a key. Then each group of boundaries is corrected, and accepted with Ctrl+Enter where that saves keys. */
function oneAtATime(corpus: Corpus, work: Work): Session {
  const session = new Session(corpus, work);
  const pay = (corrections: Correction[]) => {
    for (const each of corrections) {
      if (each.kind === 'move') session.move(each.seconds, REACH_SECONDS.review);
      // Delete, and Enter for the label that is offered.
      else if (each.kind === 'remove') session.keys += 1 + Number(each.asksLabel);
      // Shift+click, the key that adds a boundary, a letter and Enter.
      else [session.mouse, session.keys] = [session.mouse + 1, session.keys + 3];
    }
  };
  const isWaiting = (item) => tierInQuestion(session.users.get(item.recording).grid, item) !== undefined;
  const items = corpus.queue.filter((item) => item.kind !== 'doubt' && (!work.onlyDoubtful || isDoubtful(item)));
  session.keys = 1 + corpus.queue.filter(({ kind }) => kind === 'doubt').length;
  for (const [i, item] of items.entries()) {
    if (session.isDone) break;
    if (!isWaiting(item)) continue;
    const user = session.users.get(item.recording);
    const tier = tierInQuestion(user.grid, item);
    const waiting = items.values().drop(i).filter(isWaiting).take(WAITING).toArray();
    const others = [
      ...waiting.filter((other) => isDoubtful(other) === isDoubtful(item)),
      ...doubtfulNear(user.grid, tier, item),
    ];
    const times = together(user.grid, NAMES, item, others).map(({ time }) => time);
    const isOpenAt = (time: number) => boundaryAt(user.tier(tier.id), time)?.state === 'proposed';
    session.seen += times.length;
    // Any boundary in the view can be dragged, and the review then passes over it. Only the one in question can be removed.
    for (const time of times.filter((each) => !user.isExtra(tier.id, each))) pay(user.correct(tier.id, time));
    for (const time of times) pay(session.missingAt(user, tier.id, time));
    for (const [n, time] of times.entries()) {
      if (n > 0 && !isOpenAt(time)) continue;
      const rest = times.slice(n);
      if (user.isExtra(tier.id, time)) pay(user.correct(tier.id, time));
      else {
        session.keys++;
        const accepted = rest.some((each) => user.isExtra(tier.id, each)) ? [time] : rest;
        for (const each of accepted) user.accept(tier.id, each);
      }
    }
  }
  return session;
}

/** Each place takes a key. Then the boundaries are laid side by side, and each page is corrected and accepted. */
function sideBySide(corpus: Corpus, work: Work): Session {
  const session = new Session(corpus, work);
  session.keys = 2;
  for (const user of session.users.values()) {
    for (const { id } of user.grid.tiers) {
      const asked = new Set();
      for (const doubt of (user.tier(id).doubts ?? []).filter(isOpen)) {
        if (asked.has(doubt)) continue;
        const place = placeAround(user.tier(id), doubt, (other) => !asked.has(other));
        for (const each of place.doubts) asked.add(each);
        session.keys++;
        // A user who corrects skips the place, and leaves its boundaries to the pages.
        if (!work.corrects) user.apply(settlePlace(user.grid, user.tier(id), place));
      }
    }
  }
  const pay = (each: Correction) => {
    if (each.kind === 'move') session.move(each.seconds, REACH_SECONDS.tile);
    // Shift+click, a letter and Enter.
    else if (each.kind === 'add') [session.mouse, session.keys] = [session.mouse + 1, session.keys + 2];
    // A drag across the interval.
    else if (work.hasMouse && each.nearest < REACH_SECONDS.tile) session.mouse++;
    // A click on the tile, Alt+Backspace, and Enter for the label that is offered.
    else
      [session.mouse, session.keys] = [
        session.mouse + Number(Boolean(work.hasMouse)),
        session.keys + 1 + Number(each.asksLabel),
      ];
  };
  const tokens = corpus.tokens
    .map((token) => ({ ...token, time: token[token.edge], user: session.users.get(token.recording) }))
    .filter(({ user, tier, time }) => boundaryAt(user.tier(tier), time).state === 'proposed')
    .filter(({ confidence }) => !work.onlyDoubtful || confidence < DOUBTFUL_BELOW)
    .sort((a, b) => a.confidence - b.confidence);
  for (let first = 0; first < tokens.length && !session.isDone; first += PAGE.tokens) {
    const page = tokens.slice(first, first + PAGE.tokens);
    let chosen = 0;
    for (const [i, { user, tier, time }] of page.entries()) {
      const corrections = [...user.correct(tier, time), ...session.missingAt(user, tier, time)];
      corrections.forEach(pay);
      if (corrections.length === 0 || work.hasMouse) continue;
      const rows = Math.floor((i - chosen) / PAGE.columns);
      const across = (i - chosen) % PAGE.columns;
      // The arrows that lead to the tile.
      session.keys += rows + Math.min(across, 1 + PAGE.columns - across);
      chosen = i;
    }
    for (const { user, tier, time } of page) user.accept(tier, time);
    session.seen += page.length;
    session.keys++;
  }
  return session;
}

const scenes = [];
for (const language of ['en', 'de']) {
  const paths = sharedFiles('speech', 'scenes').filter((path) =>
    path.startsWith(sharedPath('speech', 'scenes', `${language}-`)),
  );
  scenes.push(await aligned(language, paths, language));
}
const calls = await aligned('calls', sharedFiles('speech', 'transcribed', 'calls', 'dev'), 'en');
await server.stop();

const WAYS = [oneAtATime, sideBySide];
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

const GOALS = {
  '97% of boundaries within 20 ms': { hasMouse: true },
  'The same by keys alone': {},
  'A strict F1 of 97%': { hasMouse: true, addsMissing: true },
};
publish(
  'keys',
  ['Goal', 'One at a time', 'Of those, by mouse', 'Side by side', 'Of those, by mouse'],
  Object.entries(GOALS).map(([title, asked]) => [
    title,
    ...WAYS.flatMap((play) => {
      const sessions = scenes.map((corpus) => play(corpus, { ...asked, corrects: true }));
      const [keys, mouse] = ['keys', 'mouse'].map((name) => sum(sessions.map((each) => each[name])));
      return [keys + mouse, mouse];
    }),
  ]),
);

const minutes = sum(calls.recordings.map(({ recording }) => recording.duration)) / 60;
publish(
  'keys a minute',
  ['To clear', '`Enter` for each item', 'One at a time', 'Side by side'],
  [true, false].map((onlyDoubtful) => {
    const items = calls.queue.filter((item) => !onlyDoubtful || isDoubtful(item)).length;
    const counts = [items, ...WAYS.map((play) => play(calls, { onlyDoubtful }).keys)];
    return [
      onlyDoubtful ? 'The doubtful places' : 'The whole queue',
      ...counts.map((keys) => (keys / minutes).toFixed(0)),
    ];
  }),
);
