import { range } from 'd3';
import type { ReactNode } from 'react';
import type { Pair, Region } from '../../../src/core/butterfly/wiring';
import type { TreeShape } from '../../../src/core/pipeline/events';
import type { Shades } from '../../../src/core/pictures/shades';
import { SIDE_COLOURS } from './colours';
import type { Rect } from './geometry';
import { edgesOf, type MatrixFrame } from './matrix-frame';
import { ShadedImage, ShadesBar } from './ShadedImage';
import { TreeDiagram } from './TreeDiagram';

export interface MatrixViewProps {
  readonly frame: MatrixFrame;
  /** The levels at which the two trees cut K. */
  readonly levels: readonly [row: number, col: number];
  readonly variables: readonly [row: string, col: string];
  readonly picture?: Shades;
  /** Of the colour bar, where the picture's own would not do. */
  readonly title?: string;
  /** Lit in both trees. */
  readonly marked: readonly (Region & { hollow?: boolean })[];
}

/** Cuts closer than this would hide the picture. */
const MIN_CUT_PIXELS = 3.5;

interface CutsProps {
  readonly tree: TreeShape;
  readonly level: number;
  readonly side: number;
  readonly line: (at: number) => string;
}

/** Every level's own cuts fade in as the level is reached, so that blocks are seen to split and to merge. */
function Cuts({ tree, level, side, line }: CutsProps): ReactNode {
  const finest = Math.min(tree.depth, Math.floor(Math.log(side / MIN_CUT_PIXELS) / Math.log(tree.arity)));
  return range(1, finest + 1).map((on) => (
    <path
      key={on}
      className="cuts fades"
      opacity={on <= level && level <= finest ? 1 : 0}
      d={edgesOf(tree, on)
        .flatMap((edge, box) => (box % tree.arity ? [line(edge * side)] : []))
        .join('')}
    />
  ));
}

/** K with the row tree on its left and the column tree above. */
export function MatrixView({ frame, levels, variables, picture, title, marked }: MatrixViewProps): ReactNode {
  const { square, margin, rowTree, colTree } = frame;
  const { x: left, width: side } = square;
  const common = { length: side, reach: margin - 24 };
  return (
    <>
      <text x={left + side / 2} y={11} textAnchor="middle" className="side-label" fill="var(--col-ink)">
        column tree ({variables[1]}), level {levels[1]}
      </text>
      <text
        transform={`translate(${left - margin + 11},${margin + side / 2}) rotate(-90)`}
        textAnchor="middle"
        className="side-label"
        fill="var(--row-ink)"
      >
        row tree ({variables[0]}), level {levels[0]}
      </text>
      <TreeDiagram
        {...common}
        tree={colTree}
        level={levels[1]}
        marks={marked.map(({ colLevel, colBox, colBoxes, hollow }) => ({
          level: colLevel,
          box: colBox,
          boxes: colBoxes,
          hollow,
        }))}
        colour={SIDE_COLOURS.col}
        part="columns"
        transform={`translate(${left},20)`}
      />
      <TreeDiagram
        {...common}
        tree={rowTree}
        level={levels[0]}
        marks={marked.map(({ rowLevel, rowBox, rowBoxes, hollow }) => ({
          level: rowLevel,
          box: rowBox,
          boxes: rowBoxes,
          hollow,
        }))}
        colour={SIDE_COLOURS.row}
        part="rows"
        transform={`matrix(0 1 1 0 ${left - margin + 20} ${margin})`}
      />
      <rect {...square} className="well" data-matrix="" />
      {picture && <ShadedImage {...square} picture={picture} />}
      {picture && (
        <ShadesBar x={left + side / 2 - 45} y={margin + side + 12} picture={picture} title={title} />
      )}
      <g transform={`translate(${left},${margin})`}>
        <Cuts tree={rowTree} level={levels[0]} side={side} line={(y) => `M0,${y}h${side}`} />
        <Cuts tree={colTree} level={levels[1]} side={side} line={(x) => `M${x},0v${side}`} />
      </g>
    </>
  );
}

interface OutlineProps {
  readonly rect: Rect;
  readonly dashed?: boolean;
  readonly moves?: boolean;
}

/** An outline that shows on any colour. */
export function Outline({ rect, dashed, moves }: OutlineProps): ReactNode {
  const motion = moves ? ' moves' : '';
  return (
    <>
      <rect {...rect} className={`ring-halo${motion}`} />
      <rect
        {...rect}
        data-part="block"
        className={`ring${motion}`}
        strokeDasharray={dashed ? '4 3' : undefined}
      />
    </>
  );
}

export function regionOf(pair: Pair): Region {
  return { ...pair, rowBoxes: 1, colBoxes: 1 };
}
