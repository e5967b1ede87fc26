// What is fetched for the tokens in sight and for the next page: an excerpt of the tiers, and then a spectrogram.
import { create } from 'zustand';
import type { SpectrogramOptions } from '../../../core/acoustics/spectrogram.ts';
import { applyChanges, type Change } from '../../../core/annotation/change.ts';
import type { Grid, Span } from '../../../core/annotation/tier.ts';
import { type FoundToken, findToken, viewOfToken } from '../../../core/corpus/tokens/edits.ts';
import type { ListedToken } from '../../../core/corpus/tokens/list.ts';
import { messageOf } from '../../../core/errors.ts';
import { ApiError, json, projectRoutes } from '../../api/client.ts';
import { fetchBytes } from '../../api/courier.ts';
import type { Excerpt } from '../../api/types.ts';
import { heardChannel } from '../../editor/store.ts';
import { lengthOf } from '../../editor/view.ts';
import { useDisplay } from '../../state/display.ts';
import { useOutbox } from '../../state/outbox.ts';
import { inProject, useProject } from '../../state/project.ts';
import { type Sheet, useSheet, useTokens } from './store.ts';

export const PICTURE = { columns: 200, rows: 64 };
const TILES_KEPT = 400;
const MOST_EXCERPTS = 100;
const PICTURES_IN_BATCH = 12;
/** One for each of the threads that draw. */
const BATCHES_AT_ONCE = 2;
/** A row that follows the last within this time is flying past. */
const FLYING_MS = 50;
const RETRY_MS = 2000;

export interface Tile {
  /** On the channel of the token's speaker. */
  recording: Excerpt['recording'];
  grid: Grid;
  /** Absent if the token is gone. */
  found?: FoundToken;
  view: Span;
  /** Its shades, or why there are none, with all that they depend on. */
  picture?: { key: string; shades?: Uint8Array; fault?: string };
}

/** In the order in which they were last fetched or changed. */
export const useTiles = create<ReadonlyMap<ListedToken, Tile>>(() => new Map());

/** Outlasts a token's tile, so that it is found again after it has been moved or relabelled. */
const lastSeen = new WeakMap<ListedToken, Span & { text: string }>();

export function find(grid: Grid, token: ListedToken): FoundToken | undefined {
  return findToken(grid, token, lastSeen.get(token));
}

function withGrid(token: ListedToken, tile: Omit<Tile, 'grid'>, grid: Grid): Tile {
  const found = find(grid, token);
  if (found) lastSeen.set(token, { start: found.start, end: found.end, text: found.text });
  return { ...tile, grid, found };
}

function put(fresh: readonly (readonly [ListedToken, Tile])[]): void {
  const tiles = new Map(useTiles.getState());
  for (const [token, tile] of fresh) {
    tiles.delete(token);
    tiles.set(token, tile);
  }
  for (const token of [...tiles.keys()].slice(0, -TILES_KEPT)) tiles.delete(token);
  useTiles.setState(tiles, true);
}

/** Counts edits, so that an excerpt that set out before one cannot take it back. */
let edits = 0;

/** Shows changes to a recording in all of its tiles. */
export function showChanges(recording: number, changes: readonly Change[]): void {
  edits++;
  const own = [...useTiles.getState()].filter(([token]) => token.recording === recording);
  put(own.map(([token, tile]) => [token, withGrid(token, tile, applyChanges(tile.grid, changes))]));
}

/** Has every tile read again, after an edit that was refused. */
export function distrustTiles(): void {
  put(
    [...useTiles.getState()].map(([token, tile]) => [
      token,
      { ...tile, recording: { ...tile.recording, revision: -1 } },
    ]),
  );
}

/** A picture stays as it is until an edge in question leaves it. */
function viewFor(token: ListedToken, tile?: Tile): Span {
  const isInView = (time: number): boolean => tile !== undefined && time >= tile.view.start && time <= tile.view.end;
  if (tile && Object.values(tile.found?.edges ?? {}).every(isInView)) return tile.view;
  return viewOfToken({ ...(lastSeen.get(token) ?? token), edge: token.edge });
}

/** Whether the project has changed since a tile was read. */
function isBehind({ recording }: Tile): boolean {
  return (useProject.getState().recordings.get(recording.id)?.revision ?? 0) > recording.revision;
}

function needsExcerpt(token: ListedToken): boolean {
  const tile = useTiles.getState().get(token);
  return !tile || isBehind(tile) || JSON.stringify(viewFor(token, tile)) !== JSON.stringify(tile.view);
}

async function fetchExcerpts(tokens: readonly ListedToken[]): Promise<void> {
  const before = edits;
  const views = tokens.map((token) => viewFor(token, useTiles.getState().get(token)));
  const spans = tokens.map(({ recording }, i) => ({ recording, ...views[i] }));
  const { listed } = useTokens.getState();
  const excerpts = await json(projectRoutes.tokens.excerpts.$post({ ...inProject(), json: { spans } }));
  if (edits !== before || useTokens.getState().listed !== listed) return;
  put(
    tokens.map((token, i) => {
      const { recording, grid } = excerpts[i];
      const heard = { ...recording, channel: heardChannel(recording, grid, token.tier) };
      const picture = useTiles.getState().get(token)?.picture;
      return [token, withGrid(token, { recording: heard, view: views[i], picture }, grid)];
    }),
  );
}

function pictureRequest({ recording, view }: Tile): SpectrogramOptions & { recording: number; channel: number | null } {
  const { windowMs, maxHz, preEmphasis } = useDisplay.getState();
  const step = lengthOf(view) / PICTURE.columns;
  const analysis = { windowSeconds: windowMs / 1000, maxHz, preEmphasisDbPerOctave: preEmphasis };
  return {
    recording: recording.id,
    channel: recording.channel,
    start: view.start + step / 2,
    step,
    ...PICTURE,
    ...analysis,
  };
}

function pictureKey(tile: Tile): string {
  const { windowMs, maxHz, preEmphasis } = useDisplay.getState();
  const { fingerprint, channel, problem } = tile.recording;
  return [fingerprint, channel, problem, tile.view.start, tile.view.end, windowMs, maxHz, preEmphasis].join();
}

/** Whether a tile shows all that it is going to. */
export function isComplete(tile: Tile | undefined): boolean {
  return tile !== undefined && tile.picture?.key === pictureKey(tile);
}

/** If the sound of one of them cannot be had, each is asked for alone, to learn which. */
async function picturesOf(tiles: readonly Tile[]): Promise<Tile['picture'][]> {
  const [keys, size] = [tiles.map(pictureKey), PICTURE.columns * PICTURE.rows];
  try {
    const request = { ...inProject(), json: { pictures: tiles.map(pictureRequest) } };
    const bytes = await fetchBytes(projectRoutes.tokens.pictures, request);
    return keys.map((key, i) => ({ key, shades: new Uint8Array(bytes, i * size, size) }));
  } catch (error) {
    if (error instanceof ApiError && error.isPassing) throw error;
    if (tiles.length === 1) return [{ key: keys[0], fault: messageOf(error) }];
    return (await Promise.all(tiles.map((tile) => picturesOf([tile])))).flat();
  }
}

async function fetchPictures(wanted: readonly (readonly [ListedToken, Tile])[]): Promise<void> {
  const pictures = await picturesOf(wanted.map(([, tile]) => tile));
  put(
    wanted.flatMap(([token], i) => {
      const now = useTiles.getState().get(token);
      return now ? [[token, { ...now, picture: pictures[i] }] as const] : [];
    }),
  );
}

let isFollowing = false;
let isReading = false;
const drawing = new Set<ReadonlyMap<ListedToken, Tile>>();

/** A lost connection has its own banner. */
const pause = (): Promise<void> => new Promise((resume) => setTimeout(resume, RETRY_MS));

/** Fetches what is lacking, a little at a time, and always for what is in sight by then. The next page waits for this one. */
function fetchLacking(): void {
  if (!isFollowing || resting !== undefined) return;
  const [{ sorted }, { columns, rows, topRow, isBetweenRows }, tiles] = [
    useTokens.getState(),
    useSheet.getState(),
    useTiles.getState(),
  ];
  const inSight = sorted.slice(topRow * columns, (topRow + rows + Number(isBetweenRows)) * columns);
  const isPageComplete = inSight.every((token) => isComplete(tiles.get(token)));
  const wanted = isPageComplete ? sorted.slice(topRow * columns, (topRow + 2 * rows) * columns) : inSight;
  const unread = wanted.filter(needsExcerpt).slice(0, MOST_EXCERPTS);
  if (!isReading && unread.length > 0 && !useOutbox.getState().pending.some(({ edit }) => edit)) {
    isReading = true;
    void fetchExcerpts(unread)
      .catch(pause)
      .then(() => {
        isReading = false;
        fetchLacking();
      });
  }
  const undrawn = wanted.flatMap((token) => {
    const tile = tiles.get(token);
    return tile && !isComplete(tile) && ![...drawing].some((batch) => batch.has(token)) ? [[token, tile] as const] : [];
  });
  while (undrawn.length > 0 && drawing.size < BATCHES_AT_ONCE) {
    const batch = new Map(undrawn.splice(0, PICTURES_IN_BATCH));
    drawing.add(batch);
    void fetchPictures([...batch])
      .catch(pause)
      .then(() => {
        drawing.delete(batch);
        fetchLacking();
      });
  }
}

let scrolledAt = Number.NEGATIVE_INFINITY;
let resting: ReturnType<typeof setTimeout> | undefined;

/** Rows that fly past are not fetched: no one can see them, and the frames have no time for them. */
function followScroll({ topRow }: Sheet, before: Sheet): void {
  if (topRow !== before.topRow) {
    clearTimeout(resting);
    resting = performance.now() - scrolledAt < FLYING_MS ? setTimeout(rest, FLYING_MS) : undefined;
    scrolledAt = performance.now();
  }
  fetchLacking();
}

function rest(): void {
  resting = undefined;
  fetchLacking();
}

/** Keeps the tiles in sight fetched and up to date, until the function that this returns is called. */
export function followTiles(): () => void {
  isFollowing = true;
  const stops = [useTokens, useProject, useOutbox, useDisplay].map((store) => store.subscribe(fetchLacking));
  stops.push(useSheet.subscribe(followScroll));
  fetchLacking();
  return () => {
    isFollowing = false;
    for (const stop of stops) stop();
  };
}

useTokens.subscribe(({ listed }, before) => listed !== before.listed && useTiles.setState(new Map(), true));
