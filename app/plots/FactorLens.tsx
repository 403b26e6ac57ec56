import { range } from 'd3';
import { useId, type MouseEvent, type ReactNode } from 'react';
import type { Link } from '../../src/core/butterfly/butterfly';
import { blockOf, overlap, wholeOf, type Window } from '../../src/core/linalg/window';
import type { Tile } from '../../src/core/pictures/run/factor-entries';
import { count, scientific } from '../../src/core/units';
import { SIDE_COLOURS } from './parts/colours';
import { nearestBlock } from './parts/coverage';
import { atLeast, clamp, pointerIn, type Rect, type Size } from './parts/geometry';
import { linkName } from './parts/links';
import { Outline } from './parts/MatrixView';
import { PHASE_SCALE, ShadedImage, ShadesBar } from './parts/ShadedImage';
import { Sparsity } from './parts/Sparsity';
import { useZoom, type Zoom } from './parts/useZoom';

interface FactorLensProps extends Size {
  readonly link: Link;
  readonly zoom: Zoom;
  /** Entries of some window of the factor, which may lag behind the view. */
  readonly tile?: Tile;
  readonly lit: readonly number[];
  readonly onZoom: (zoom: Zoom) => void;
  readonly onHover: (block: number | undefined) => void;
  readonly onSelect: (block: number) => void;
}

const FOOTER = 36;
/** Pixels across an entry before it is drawn, before its value is written, and at most. */
const ENTRY_PIXELS = 2.5;
const VALUE_PIXELS = 58;
const MAX_PIXELS = 110;
const REACH_PIXELS = 14;

interface LensView extends Size {
  /** Pixels across an entry at magnification 1, and now. */
  readonly fit: number;
  readonly pixels: number;
  readonly maxScale: number;
  /** The plot's own rectangle, in entries. It may reach past the factor. */
  readonly visible: Window;
  /** The entries in view, once they are large enough to draw. */
  readonly tiled?: Window;
}

export function lensView(link: Link, { width, height: full }: Size, [scale, x, y]: Zoom): LensView {
  const whole = wholeOf(link);
  const height = full - FOOTER;
  const fit = Math.min((width - 2) / Math.max(1, whole.cols), (height - 2) / Math.max(1, whole.rows));
  const maxScale = Math.max(1, MAX_PIXELS / fit);
  const pixels = fit * clamp(scale, 1, maxScale);
  const rows = height / pixels;
  const cols = width / pixels;
  const visible = { row: y * whole.rows - rows / 2, col: x * whole.cols - cols / 2, rows, cols };
  const around = {
    row: Math.floor(visible.row),
    col: Math.floor(visible.col),
    rows: Math.ceil(rows) + 1,
    cols: Math.ceil(cols) + 1,
  };
  return {
    width,
    height,
    fit,
    pixels,
    maxScale,
    visible,
    tiled: pixels >= ENTRY_PIXELS ? overlap(around, whole) : undefined,
  };
}

function Values({
  tile: { window: part, values },
  rectFor,
}: {
  tile: Tile;
  rectFor: (part: Window) => Rect;
}): ReactNode {
  return range(part.rows * part.cols).map((k) => {
    const [re, im] = values.data.subarray(2 * k, 2 * k + 2);
    const { x, y, width } = rectFor({
      row: part.row + (k % part.rows),
      col: part.col + Math.floor(k / part.rows),
      rows: 1,
      cols: 1,
    });
    return (
      (re !== 0 || im !== 0) && (
        <text
          key={k}
          transform={`translate(${x + width / 2},${y + width / 2 + (im ? -3 : 4)})`}
          textAnchor="middle"
          fontSize={10.5}
          className="halo thin"
        >
          {scientific(re)}
          {im !== 0 && (
            <tspan x={0} dy={13}>
              {im < 0 ? '−' : '+'}
              {scientific(Math.abs(im))}i
            </tspan>
          )}
        </text>
      )
    );
  });
}

/** One factor, from the whole of it down to single entries. */
export function FactorLens({
  link,
  zoom,
  tile,
  lit,
  onZoom,
  onHover,
  onSelect,
  ...size
}: FactorLensProps): ReactNode {
  const clip = useId();
  const { width, height, fit, pixels, maxScale, visible, tiled } = lensView(link, size, zoom);
  const whole = wholeOf(link);
  const handlers = useZoom({
    width,
    height,
    zoom,
    maxScale,
    unit: [fit * whole.cols, fit * whole.rows],
    onZoom: ([scale, ...centre]) =>
      onZoom(scale === 1 ? [1, 0.5, 0.5] : [scale, clamp(centre[0], 0, 1), clamp(centre[1], 0, 1)]),
  });
  const rectFor = ({ row, col, rows, cols }: Window): Rect => ({
    x: (col - visible.col) * pixels,
    y: (row - visible.row) * pixels,
    width: cols * pixels,
    height: rows * pixels,
  });
  const margin = 4 / pixels;
  const clipped = (part: Window): Rect =>
    rectFor(
      overlap(part, {
        row: visible.row - margin,
        col: visible.col - margin,
        rows: visible.rows + 2 * margin,
        cols: visible.cols + 2 * margin,
      }),
    );
  const blockUnder = (event: MouseEvent): number | undefined => {
    const [x, y] = pointerIn(event);
    return nearestBlock(link, visible.row + y / pixels, visible.col + x / pixels, REACH_PIXELS / pixels);
  };
  const colour = SIDE_COLOURS[link.side];
  const entries =
    tiled && tile && tile.window.rows * tile.window.cols <= 16 * (tiled.rows + 1) * (tiled.cols + 1)
      ? tile
      : undefined;
  const shown = overlap(visible, whole);
  const span = (first: number, length: number): string =>
    `${count(Math.floor(first))}–${count(Math.max(0, Math.ceil(first + length) - 1))}`;
  return (
    <svg
      {...size}
      {...handlers}
      role="img"
      aria-label={`The factor ${linkName(link)}. Plus and minus zoom, and the arrow keys pan.`}
      data-visible={Object.values(visible).join()}
      onPointerMove={(event) => event.buttons || onHover(blockUnder(event))}
      onPointerLeave={() => onHover(undefined)}
      onClick={(event) => {
        const block = blockUnder(event);
        if (block !== undefined) onSelect(block);
      }}
    >
      <clipPath id={clip}>
        <rect width={width} height={height} />
      </clipPath>
      <g clipPath={`url(#${clip})`}>
        <rect {...clipped(whole)} fill={colour} stroke={colour} className="factor-frame" />
        <g opacity={entries ? 0.14 : 1}>
          <Sparsity
            x={0}
            y={0}
            width={width}
            height={height}
            layout={link.layout}
            adjoint={link.adjoint}
            colour={colour}
            window={visible}
          />
        </g>
        {entries && (
          <g data-tile={Object.values(entries.window).join()}>
            <ShadedImage {...rectFor(entries.window)} picture={entries.shades} />
            {pixels >= VALUE_PIXELS && <Values tile={entries} rectFor={rectFor} />}
          </g>
        )}
        {lit.map((block, k) => {
          const rect = clipped(blockOf(link, block));
          return rect.width * rect.height > 0 && <Outline key={k} rect={atLeast(rect, 7)} dashed={k > 0} />;
        })}
      </g>
      <text y={height + 15} className="tick">
        rows {span(shown.row, shown.rows)} of {count(whole.rows)}
      </text>
      <text y={height + 30} className="tick">
        columns {span(shown.col, shown.cols)} of {count(whole.cols)}
      </text>
      {entries && <ShadesBar x={width - 92} y={height + 8} width={80} picture={PHASE_SCALE} />}
    </svg>
  );
}
