import { type CSSProperties, memo, type ReactElement, useLayoutEffect, useRef } from 'react';
import { isChecked } from '../../../core/annotation/checked.ts';
import { indexAt } from '../../../core/annotation/find.ts';
import { pairFor } from '../../../core/annotation/speaker-edits.ts';
import {
  firstBoundary,
  type Grid,
  type Mark,
  middleOf,
  type Span,
  spanOf,
  type Tier,
  tierNamed,
} from '../../../core/annotation/tier.ts';
import { DOUBTFUL_BELOW } from '../../../core/corpus/review-item.ts';
import { type FoundToken, isLeftOut } from '../../../core/corpus/tokens/edits.ts';
import type { ListedToken } from '../../../core/corpus/tokens/list.ts';
import { trigraphsToUnicode } from '../../../core/formats/trigraphs.ts';
import { greys } from '../../editor/draw/spectrogram.ts';
import { holdsPhones } from '../../editor/phone-tiers.ts';
import { usePlayhead } from '../../editor/sound/player.ts';
import { clamp, lengthOf } from '../../editor/view.ts';
import { useDisplay } from '../../state/display.ts';
import { useProject } from '../../state/project.ts';
import { usePalette } from '../../state/theme.ts';
import { chosenEdge } from './editing.ts';
import { LabelField } from './label-field.tsx';
import { ORDERS } from './orders.ts';
import { useDragged } from './pointer.ts';
import { useTokens } from './store.ts';
import { find, PICTURE, useTiles } from './tiles.ts';

const percentOf = (time: number, view: Span): number => (100 * (time - view.start)) / lengthOf(view);

function boxOf({ start, end }: Span, view: Span): CSSProperties {
  const [left, right] = [start, end].map((time) => clamp(percentOf(time, view), 0, 100));
  return { left: `${left}%`, width: `${right - left}%` };
}

function Picture({ shades }: { shades: Uint8Array }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [rangeDb, contrast] = [useDisplay((state) => state.rangeDb), useDisplay((state) => state.contrast)];
  const isDark = usePalette((state) => state.isDark);
  useLayoutEffect(() => {
    const table = greys(rangeDb, contrast, isDark);
    const image = new ImageData(PICTURE.columns, PICTURE.rows);
    const pixels = new Uint32Array(image.data.buffer);
    for (let i = 0; i < pixels.length; i++) pixels[i] = table[shades[i]];
    canvas.current?.getContext('2d', { alpha: false, willReadFrequently: true })?.putImageData(image, 0, 0);
  }, [shades, rangeDb, contrast, isDark]);
  return <canvas ref={canvas} width={PICTURE.columns} height={PICTURE.rows} />;
}

function Playhead({ view }: { view: Span }): ReactElement | null {
  const time = usePlayhead();
  return time === null ? null : <i className="tile-playhead" style={{ left: `${percentOf(time, view)}%` }} />;
}

function lookOf(mark: Mark): string {
  if (isChecked(mark)) return 'checked';
  return (mark.confidence ?? 0) < DOUBTFUL_BELOW ? 'proposed doubtful' : 'proposed';
}

interface MarksProps {
  grid: Grid;
  tier: Tier;
  /** A token that is gone still shows what has taken its place. */
  found?: FoundToken;
  view: Span;
  /** The time of the edge that the keys act on. */
  taken?: number;
}

/** The edges in question run through the picture. The other boundaries stay among the labels. */
function Marks({ grid, tier, found, view, taken }: MarksProps): ReactElement {
  const asked = Object.values(found?.edges ?? {});
  const first = Math.max(0, indexAt(tier.marks, view.start));
  const marks = tier.marks.slice(first, indexAt(tier.marks, view.end) + 1);
  const spanAt = (index: number): Span => {
    const span = spanOf(grid, tier, index);
    return tier.kind === 'point' ? { start: span.start, end: span.start + lengthOf(view) / 4 } : span;
  };
  return (
    <>
      <div className="tile-labels ipa">
        {marks.map(({ time, text }, i) => (
          <span key={time} className={first + i === found?.index ? 'own' : ''} style={boxOf(spanAt(first + i), view)}>
            {trigraphsToUnicode(text)}
          </span>
        ))}
      </div>
      {marks.map(
        (mark, i) =>
          first + i >= firstBoundary(tier) &&
          mark.time >= view.start && (
            <i
              key={mark.time}
              className={`tile-edge ${lookOf(mark)}${asked.includes(mark.time) ? ' asked' : ''}${mark.time === taken ? ' taken' : ''}`}
              style={{ left: `${percentOf(mark.time, view)}%` }}
            />
          ),
      )}
    </>
  );
}

function wordOf(grid: Grid, found: FoundToken): string {
  const words = tierNamed(grid, pairFor(grid, found.tier, useProject.getState().settings).wordTier);
  return (words !== found.tier && words?.marks[indexAt(words.marks, middleOf(found))]?.text) || '';
}

function stateOf(grid: Grid, found: FoundToken | undefined, isSkipped: boolean): string {
  if (!found) return 'gone';
  if (isLeftOut(grid, found)) return 'left out';
  if (isSkipped) return 'skipped';
  const { marks } = found.tier;
  return Object.values(found.edges).every((time) => isChecked(marks[indexAt(marks, time)])) ? 'checked' : 'open';
}

const STATE_TITLES: Record<string, string> = {
  gone: 'removed',
  'left out': 'left out',
  skipped: 'skipped',
  checked: '✓',
};

export const tileId = (index: number): string => `token-${index}`;

export const TokenTile = memo(function TokenTile({
  token,
  index,
}: {
  token: ListedToken;
  index: number;
}): ReactElement {
  const tile = useTiles((tiles) => tiles.get(token));
  const dragged = useDragged((state) => (state.token === token ? state.grid : undefined));
  const edge = useTokens((state) => (state.chosen === index ? state.edge : null));
  const typing = useTokens((state) => (state.chosen === index ? state.typing : null));
  const isSkipped = useTokens((state) => state.skipped.has(token));
  const value = useTokens(({ values, order }) => {
    const own = values.get(token);
    return own === undefined ? '' : ORDERS[order].format(own);
  });
  const grid = dragged ?? tile?.grid;
  const found = dragged ? find(dragged, token) : tile?.found;
  const tier = grid?.tiers.find(({ id }) => id === token.tier);
  const state = grid ? stateOf(grid, found, isSkipped) : 'open';
  const word = grid && found ? wordOf(grid, found) : '';
  const place = tile && `${tile.recording.name}, ${tier?.name ?? 'a removed tier'}, ${token.start.toFixed(3)} s`;
  return (
    // biome-ignore lint/a11y/useFocusableInteractive: the sheet takes the keys
    <div
      id={tileId(index)}
      className="tile"
      role="option"
      aria-selected={edge !== null}
      aria-label={[found?.text ?? token.label, word && `in ${word}`, value, state, place].filter(Boolean).join(', ')}
      data-index={index}
      data-state={state}
    >
      <div className="tile-sound" data-view={tile && `${tile.view.start} ${tile.view.end}`}>
        {tile?.picture?.shades && <Picture shades={tile.picture.shades} />}
        {tile?.picture?.fault && <p className="muted small">{tile.picture.fault}</p>}
        {tile && grid && tier && (
          <Marks
            grid={grid}
            tier={tier}
            found={found}
            view={tile.view}
            taken={edge && found ? chosenEdge(found, edge) : undefined}
          />
        )}
        {tile && edge && <Playhead view={tile.view} />}
        {typing && found && <LabelField token={token} typing={typing} isPhones={holdsPhones(found.tier.name)} />}
      </div>
      <div className="tile-caption small" title={place}>
        <span className="grow clipped">
          <span className="ipa">{trigraphsToUnicode(word)}</span> <span className="muted">{tile?.recording.name}</span>
        </span>
        <b>{STATE_TITLES[state]}</b>
        <span className="muted">{value}</span>
      </div>
    </div>
  );
});
