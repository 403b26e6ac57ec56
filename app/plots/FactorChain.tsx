import { median } from 'd3';

import { type MouseEvent, type ReactNode, useState } from 'react';
import type { Link } from '../../src/core/butterfly/butterfly';
import { blockCount } from '../../src/core/linalg/layout';
import { blockOf, wholeOf, type Window } from '../../src/core/linalg/window';
import type { FactorCensus } from '../../src/core/pictures/factor-entries';
import { FACTOR_ROLES } from '../text/glossary';
import { count, percent, roughCount } from '../text/numbers';
import { SIDE_COLOURS } from './parts/colours';
import { nearestBlock } from './parts/coverage';
import { atLeast, clamp, dodged, pointerIn, type Rect, type Size, textWidth } from './parts/geometry';
import { linkName, measuresOf, totalEntries } from './parts/links';
import { Readout } from './parts/Readout';
import { Sparsity } from './parts/Sparsity';

export interface Pointed {
  readonly factor: number;
  /** Absent where the pointer is on the factor but near none of its blocks. */
  readonly block?: number;
}

interface FactorChainProps extends Size {
  readonly links: readonly Link[];
  /** Every state of the chain that should share this one's scale. */
  readonly states: readonly (readonly Link[])[];
  /** Of the finished factors. Without it, the stored entries stand in. */
  readonly census?: readonly FactorCensus[];
  /** For each factor, the block to light. */
  readonly path?: readonly number[];
  readonly selected?: number;
  readonly onHover?: (pointed: Pointed | undefined) => void;
  readonly onSelect?: (pointed: Pointed) => void;
}

const LABEL_HEIGHT = 26;
const EQUALS_WIDTH = 26;
const LEGEND_WIDTH = 76;
const REACH_PIXELS = 12;

function sizeText({ rows, cols }: Window, room: number): string {
  const exact = `${rows} × ${cols}`;
  return textWidth(exact, 11) < room - 6
    ? exact
    : [rows, cols].map((side) => (side < 1000 ? side : `${Math.round(side / 1000)}k`)).join('×');
}

/** Enough entries to see past the longest block, as far as that leaves the usual ones large. */
function cornerSize(links: readonly Link[]): number {
  const blocks = links.map((link) => measuresOf(link).block);
  const usual = median(blocks, (sides) => Math.min(...sides)) || 1;
  return clamp(2 * Math.max(...blocks.flat()), 3.5 * usual, 10 * usual);
}

function Symbol({
  link: { symbol, level, side },
  size,
}: {
  link: Pick<Link, 'symbol' | 'level' | 'side'>;
  size: number;
}): ReactNode {
  const raised = `${symbol === 'G' || symbol === 'H' ? level : ''}${side === 'col' ? '∗' : ''}`;
  return (
    <text textAnchor="middle" y={17} className="symbol" fontSize={size}>
      {symbol}
      <tspan dy="-0.55em" dx={1} fontSize="0.68em" className="upright">
        {raised}
      </tspan>
    </text>
  );
}

/** K beside its factors, all to one scale, with a magnified corner of each factor underneath. */
export function FactorChain({
  links,
  states,
  census,
  path,
  selected,
  onHover,
  onSelect,
  ...size
}: FactorChainProps): ReactNode {
  const [hovered, setHovered] = useState<string>();
  const rows = wholeOf(links[0]).rows;
  const cols = wholeOf(links[links.length - 1]).cols;
  const longest = Math.max(...states.map((state) => state.length));
  const gap = size.width < 600 ? 4 : 10;
  const legendWidth = size.width < 600 ? 0 : LEGEND_WIDTH;
  const slot = (size.width - legendWidth) / links.length;
  const inset = clamp((size.width - legendWidth) / longest - gap - 4, 12, Math.min(0.24 * size.height, 120));
  const showsNumbers = slot >= 56;
  const bandHeight = size.height - LABEL_HEIGHT - inset - (showsNumbers ? 68 : 24);

  const widthOf = (state: readonly Link[]): number =>
    state.reduce((total, link) => total + wholeOf(link).cols, cols);
  const tallest = Math.max(...states.flatMap((state) => state.map((link) => wholeOf(link).rows)));
  const scale = Math.min(
    bandHeight / tallest,
    ...states.map((state) => (size.width - 16 - EQUALS_WIDTH - gap * state.length) / widthOf(state)),
  );
  const left = (size.width - (scale * widthOf(links) + EQUALS_WIDTH + gap * (links.length - 1))) / 2;
  const centreY = LABEL_HEIGHT + bandHeight / 2;
  const cornerEntries = Math.min(rows, cornerSize(states[0]));
  const insetPitch = Math.min(slot, inset + 56);
  const total = totalEntries(links);

  const frames = links.map((link, k) => {
    const whole = wholeOf(link);
    const x = left + EQUALS_WIDTH + k * gap + scale * widthOf(links.slice(0, k));
    const rect = {
      x,
      y: centreY - (scale * whole.rows) / 2,
      width: Math.max(1, scale * whole.cols),
      height: Math.max(1, scale * whole.rows),
    };
    const corner = {
      x: size.width / 2 + legendWidth / 2 + (k - (links.length - 1) / 2) * insetPitch - inset / 2,
      y: LABEL_HEIGHT + bandHeight + 20,
      width: inset,
      height: inset,
    };
    return { link, name: linkName(link), whole, rect, corner, colour: SIDE_COLOURS[link.side] };
  });
  const focus = frames.find(({ name }) => name === hovered);
  const totalBytes = census?.reduce((sum, { bytes }) => sum + bytes, 0) ?? 0;
  const nonzerosOf = (k: number): number => census?.[k].nonzeros ?? measuresOf(links[k]).entries;
  const shareOf = (k: number): string =>
    percent(census ? census[k].bytes / totalBytes : measuresOf(links[k]).entries / (total || 1));
  const pointedAt = (factor: number, event: MouseEvent<SVGGElement>): Pointed => {
    const [x, y] = pointerIn({ ...event, currentTarget: event.currentTarget.ownerSVGElement as Element });
    const { rect, corner, link } = frames[factor];
    const [frame, pixels] = y >= corner.y ? [corner, inset / cornerEntries] : [rect, scale];
    return {
      factor,
      block: nearestBlock(link, (y - frame.y) / pixels, (x - frame.x) / pixels, REACH_PIXELS / pixels),
    };
  };
  const blockRect = (k: number, block: number): Rect => {
    const { rect } = frames[k];
    const at = blockOf(links[k], block);
    return atLeast(
      {
        x: rect.x + scale * at.col,
        y: rect.y + scale * at.row,
        width: scale * at.cols,
        height: scale * at.rows,
      },
      6,
    );
  };
  const fontSize = size.width < 600 ? 13 : 17;
  const labelXs = dodged(
    [left + (scale * cols) / 2, ...frames.map(({ rect }) => rect.x + rect.width / 2)],
    Math.min(1.9 * fontSize, size.width / (links.length + 1)),
    size.width - fontSize,
  );

  return (
    <svg {...size} role="group" aria-label="The chain of factors">
      <g transform={`translate(${labelXs[0]})`} className="moves">
        <Symbol link={{ symbol: 'K', level: 0, side: 'middle' }} size={fontSize} />
      </g>
      <rect
        x={left}
        y={centreY - (scale * rows) / 2}
        width={scale * cols}
        height={scale * rows}
        fill="var(--dense)"
        className="moves"
      />
      <text
        transform={`translate(${left + scale * cols + EQUALS_WIDTH / 2},${centreY + 5})`}
        textAnchor="middle"
        fontSize={16}
        className="moves"
      >
        ≈
      </text>
      {frames.map(({ link, name, whole, rect, corner, colour }, k) => (
        <g
          key={name}
          tabIndex={0}
          role={onSelect ? 'button' : 'img'}
          aria-label={`${name}: ${whole.rows} by ${whole.cols}, ${measuresOf(link).entries} entries`}
          data-factor={name}
          data-entries={measuresOf(link).entries}
          onPointerEnter={() => setHovered(name)}
          data-nonzeros={census?.[k].nonzeros}
          onPointerMove={(event) => onHover?.(pointedAt(k, event))}
          onClick={(event) => onSelect?.(pointedAt(k, event))}
          onKeyDown={({ key }) => key === 'Enter' && onSelect?.({ factor: k })}
          onPointerLeave={() => {
            setHovered(undefined);
            onHover?.(undefined);
          }}
          onFocus={() => setHovered(name)}
          onBlur={() => setHovered(undefined)}
        >
          <path
            d={`M${rect.x + rect.width / 2},${rect.y + rect.height + 2}V${corner.y - 18}L${corner.x + inset / 2},${corner.y - 2}`}
            className="leader moves"
          />
          <g transform={`translate(${labelXs[k + 1]})`} className="moves" fill={colour}>
            <Symbol link={link} size={fontSize} />
          </g>
          <rect
            {...rect}
            fill={colour}
            stroke={colour}
            className={name === hovered || k === selected ? 'factor-frame lit moves' : 'factor-frame moves'}
          />
          <Sparsity {...rect} layout={link.layout} adjoint={link.adjoint} colour={colour} className="moves" />
          <rect {...corner} fill={colour} stroke={colour} className="factor-frame moves" />
          <Sparsity
            {...corner}
            layout={link.layout}
            adjoint={link.adjoint}
            colour={colour}
            window={{ row: 0, col: 0, rows: cornerEntries, cols: cornerEntries }}
            className="moves"
          />
          {path && <rect {...blockRect(k, path[k])} className="ring thin" data-block={path[k]} />}
          {showsNumbers && (
            <g
              transform={`translate(${corner.x + inset / 2},${corner.y + inset})`}
              textAnchor="middle"
              className="moves"
            >
              <text y={15} className="tick">
                {sizeText(whole, insetPitch)}
              </text>
              <text y={29} className="tick">
                {roughCount(nonzerosOf(k))}
              </text>
              <text y={43}>{shareOf(k)}</text>
            </g>
          )}
        </g>
      ))}
      {legendWidth > 0 && showsNumbers && (
        <g
          transform={`translate(${frames[0].corner.x - 22},${frames[0].corner.y + inset})`}
          textAnchor="end"
          className="moves"
        >
          <text y={-inset / 2 + 4} className="tick">
            corner
          </text>
          {['size', census ? 'nonzeros' : 'entries', 'memory'].map((name, row) => (
            <text key={name} y={15 + 14 * row} className="tick">
              {name}
            </text>
          ))}
        </g>
      )}
      {focus && (
        <Readout
          x={focus.rect.x + focus.rect.width - 10}
          y={size.height - 6}
          within={size}
          lines={[
            `${focus.name}: ${count(focus.whole.rows)} × ${count(focus.whole.cols)}`,
            ...(size.width > 600 ? [FACTOR_ROLES[focus.link.symbol]] : []),
            `${count(blockCount(focus.link.layout))} blocks, about ${measuresOf(focus.link).block.join(' × ')}`,
            `${count(measuresOf(focus.link).entries)} entries stored, ${shareOf(frames.indexOf(focus))} of the memory`,
          ]}
        />
      )}
    </svg>
  );
}
