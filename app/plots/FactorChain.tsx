import { type ReactNode, useState } from 'react';
import type { Link } from '../../src/core/butterfly/butterfly';
import { blockCount, entryCount } from '../../src/core/linalg/layout';
import { FACTOR_ROLES } from '../text/glossary';
import { count, percent, roughCount } from '../text/numbers';
import { SIDE_COLOURS } from './parts/colours';
import { blockOf, wholeOf } from './parts/coverage';
import { clamp, type Size } from './parts/geometry';
import { Readout } from './parts/Readout';
import { Sparsity } from './parts/Sparsity';

interface FactorChainProps extends Size {
  readonly links: readonly Link[];
  /** Every state of the chain that should share this one's scale. */
  readonly states: readonly (readonly Link[])[];
}

const LABEL_HEIGHT = 26;
const EQUALS_WIDTH = 26;

export function linkName({ symbol, level, side }: Link): string {
  return `${symbol}${symbol === 'G' || symbol === 'H' ? level : ''}${side === 'col' ? '*' : ''}`;
}

/** The mean rows and columns of a factor's blocks, rounded. */
function typicalBlock(link: Link): [rows: number, cols: number] {
  const blocks = blockCount(link.layout);
  let [rows, cols] = [0, 0];
  for (let block = 0; block < blocks; block++) {
    const at = blockOf(link, block);
    rows += at.rows;
    cols += at.cols;
  }
  return [Math.round(rows / blocks), Math.round(cols / blocks)];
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
export function FactorChain({ links, states, ...size }: FactorChainProps): ReactNode {
  const [hovered, setHovered] = useState<string>();
  const [rows, cols] = [wholeOf(links[0]).rows, wholeOf(links[links.length - 1]).cols];
  const longest = Math.max(...states.map((state) => state.length));
  const gap = size.width < 600 ? 4 : 10;
  const slot = size.width / links.length;
  const inset = clamp(size.width / longest - gap - 4, 12, Math.min(0.24 * size.height, 120));
  const showsNumbers = slot >= 62;
  const bandHeight = size.height - LABEL_HEIGHT - inset - (showsNumbers ? 54 : 24);

  const widthOf = (state: readonly Link[]): number =>
    state.reduce((total, link) => total + wholeOf(link).cols, cols);
  const tallest = Math.max(...states.flatMap((state) => state.map((link) => wholeOf(link).rows)));
  const scale = Math.min(
    bandHeight / tallest,
    ...states.map((state) => (size.width - 16 - EQUALS_WIDTH - gap * state.length) / widthOf(state)),
  );
  const left = (size.width - (scale * widthOf(links) + EQUALS_WIDTH + gap * (links.length - 1))) / 2;
  const centreY = LABEL_HEIGHT + bandHeight / 2;
  const cornerEntries = Math.min(
    rows,
    3.5 * Math.min(...states[0].map((link) => Math.min(...typicalBlock(link)))),
  );
  const insetPitch = Math.min(slot, inset + 56);
  const total = links.reduce((sum, { layout }) => sum + entryCount(layout), 0);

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
      x: size.width / 2 + (k - (links.length - 1) / 2) * insetPitch - inset / 2,
      y: LABEL_HEIGHT + bandHeight + 20,
      width: inset,
      height: inset,
    };
    return { link, name: linkName(link), whole, rect, corner, colour: SIDE_COLOURS[link.side] };
  });
  const focus = frames.find(({ name }) => name === hovered);
  const fontSize = size.width < 600 ? 13 : 17;

  return (
    <svg {...size} role="group" aria-label="The chain of factors">
      <g transform={`translate(${left + (scale * cols) / 2})`} className="moves">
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
      {frames.map(({ link, name, whole, rect, corner, colour }) => (
        <g
          key={name}
          tabIndex={0}
          role="img"
          aria-label={`${name}: ${whole.rows} by ${whole.cols}, ${entryCount(link.layout)} entries`}
          data-factor={name}
          data-entries={entryCount(link.layout)}
          onPointerEnter={() => setHovered(name)}
          onPointerLeave={() => setHovered(undefined)}
          onFocus={() => setHovered(name)}
          onBlur={() => setHovered(undefined)}
        >
          <path
            d={`M${rect.x + rect.width / 2},${rect.y + rect.height + 2}V${corner.y - 18}L${corner.x + inset / 2},${corner.y - 2}`}
            className="leader moves"
          />
          <g transform={`translate(${rect.x + rect.width / 2})`} className="moves" fill={colour}>
            <Symbol link={link} size={fontSize} />
          </g>
          <rect
            {...rect}
            fill={colour}
            stroke={colour}
            className={name === hovered ? 'factor-frame lit moves' : 'factor-frame moves'}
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
          {showsNumbers && (
            <g
              transform={`translate(${corner.x + inset / 2},${corner.y + inset})`}
              textAnchor="middle"
              className="moves"
            >
              <text y={15}>{typicalBlock(link).join(' × ')}</text>
              <text y={29} className="tick">
                {roughCount(entryCount(link.layout))}
              </text>
            </g>
          )}
        </g>
      ))}
      {frames[0].corner.x > 96 && showsNumbers && (
        <g
          transform={`translate(${frames[0].corner.x - 22},${frames[0].corner.y + inset})`}
          textAnchor="end"
          className="moves"
        >
          <text y={-inset / 2 + 4} className="tick">
            top left corner
          </text>
          <text y={15} className="tick">
            mean block
          </text>
          <text y={29} className="tick">
            entries
          </text>
        </g>
      )}
      {focus && (
        <Readout
          x={focus.rect.x + focus.rect.width - 10}
          y={centreY + 30}
          within={size}
          lines={[
            `${focus.name}: ${count(focus.whole.rows)} × ${count(focus.whole.cols)}`,
            ...(size.width > 600 ? [FACTOR_ROLES[focus.link.symbol]] : []),
            `${count(blockCount(focus.link.layout))} blocks, about ${typicalBlock(focus.link).join(' × ')}`,
            `${count(entryCount(focus.link.layout))} entries, ${percent(entryCount(focus.link.layout) / total)} of all`,
          ]}
        />
      )}
    </svg>
  );
}
