import { bisector, range } from 'd3';
import { type KeyboardEvent, type PointerEvent, type ReactNode, useCallback, useState } from 'react';
import type { TreeShape } from '../../src/core/experiment/events';
import type { Shades } from '../../src/core/experiment/shades';
import { boxCount, boxStart } from '../../src/core/trees/tree';
import { count } from '../text/numbers';
import { ColourBar } from './parts/ColourBar';
import { magnitudeColour, phaseColour, SIDE_COLOURS } from './parts/colours';
import { clamp, pointerIn, type Size } from './parts/geometry';
import { PhaseImage } from './parts/PhaseImage';
import { type Paint, Raster } from './parts/Raster';
import { Readout } from './parts/Readout';
import { TreeDiagram } from './parts/TreeDiagram';

interface MatrixAndTreesProps extends Size {
  readonly rowTree: TreeShape;
  readonly colTree: TreeShape;
  /** Of the row tree. The column tree is cut at the complementary level. */
  readonly level: number;
  readonly variables: readonly [row: string, col: string];
  /** Drawn if given; otherwise the blocks are coloured by `ranks`. */
  readonly picture?: Shades;
  readonly ranks?: Int32Array;
  readonly maxRank: number;
  readonly colouredByRank: boolean;
}

/** Cuts closer than this would hide the picture. */
const MIN_CUT_PIXELS = 3.5;

/** Where each box of a level starts, as a share of the side, with 1 at the end. */
function edgesOf(tree: TreeShape, level: number): number[] {
  return range(boxCount(tree, level) + 1).map((box) => boxStart(tree, level, box) / boxStart(tree, 0, 1));
}

const boxAt = (edges: number[], share: number): number =>
  clamp(bisector((edge: number) => edge).right(edges, share) - 1, 0, edges.length - 2);

export function matrixSide({ width, height }: Size): { side: number; margin: number } {
  const margin = Math.round(clamp(0.17 * Math.min(width, height), 62, 130));
  return { side: Math.floor(Math.min(width - margin - 2, height - margin - 38)), margin };
}

export function MatrixAndTrees({
  rowTree,
  colTree,
  level,
  variables,
  picture,
  ranks,
  maxRank,
  colouredByRank,
  ...size
}: MatrixAndTreesProps): ReactNode {
  const { side, margin } = matrixSide(size);
  const left = Math.floor((size.width - side + margin) / 2);
  const square = { x: left, y: margin, width: side, height: side };
  const colLevel = colTree.depth - level;
  const [rowEdges, colEdges] = [edgesOf(rowTree, level), edgesOf(colTree, colLevel)];
  const [rowBoxes, colBoxes] = [rowEdges.length - 1, colEdges.length - 1];
  // A place in the matrix, not a pair, so that it stays put when the level changes.
  const [place, setPlace] = useState<readonly [row: number, col: number]>();
  const pair = place && ([boxAt(rowEdges, place[0]), boxAt(colEdges, place[1])] as const);

  const paintRanks = useCallback<Paint>(
    (context, width, height) => {
      const [ys, xs] = [
        edgesOf(rowTree, level).map((edge) => Math.round(edge * height)),
        edgesOf(colTree, colLevel).map((edge) => Math.round(edge * width)),
      ];
      ranks?.forEach((rank, k) => {
        const [a, b] = [Math.floor(k / (xs.length - 1)), k % (xs.length - 1)];
        if (xs[b + 1] === xs[b] || ys[a + 1] === ys[a]) return;
        context.fillStyle = magnitudeColour(rank / maxRank);
        context.fillRect(xs[b], ys[a], xs[b + 1] - xs[b], ys[a + 1] - ys[a]);
      });
    },
    [rowTree, colTree, level, colLevel, ranks, maxRank],
  );

  const point = (event: PointerEvent<SVGSVGElement>): void => {
    const [x, y] = pointerIn(event);
    const at = [(y - square.y) / side, (x - square.x) / side] as const;
    setPlace(at.every((share) => share >= 0 && share < 1) ? at : undefined);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
    if (!move) return;
    event.preventDefault();
    const moved = (edges: number[], box: number, by: number): number => {
      const filled = range(edges.length - 1).filter((k) => edges[k + 1] > edges[k]);
      const to = filled[clamp(filled.indexOf(box) + by, 0, filled.length - 1)];
      return (edges[to] + edges[to + 1]) / 2;
    };
    setPlace([moved(rowEdges, pair?.[0] ?? -1, move[0]), moved(colEdges, pair?.[1] ?? -1, move[1])]);
  };

  const cuts = (edges: number[], draw: (at: number) => string): string =>
    side / edges.length < MIN_CUT_PIXELS
      ? ''
      : edges
          .slice(1, -1)
          .map((edge) => draw(edge * side))
          .join('');
  const extent = (tree: TreeShape, at: number, box: number): number =>
    boxStart(tree, at, box + 1) - boxStart(tree, at, box);
  const reach = margin - 24;
  const block = pair && {
    x: square.x + side * colEdges[pair[1]],
    y: square.y + side * rowEdges[pair[0]],
    width: side * (colEdges[pair[1] + 1] - colEdges[pair[1]]),
    height: side * (rowEdges[pair[0] + 1] - rowEdges[pair[0]]),
  };

  return (
    <svg
      {...size}
      tabIndex={0}
      role="img"
      aria-label={`K cut into ${rowBoxes} by ${colBoxes} blocks, beside its two trees. Arrow keys move between blocks.`}
      onPointerMove={point}
      onPointerDown={point}
      onPointerLeave={(event) => event.pointerType !== 'touch' && setPlace(undefined)}
      onBlur={() => setPlace(undefined)}
      onKeyDown={onKeyDown}
    >
      <text x={left + side / 2} y={11} textAnchor="middle" className="side-label" fill="var(--col-ink)">
        column tree ({variables[1]}), level {colLevel}
      </text>
      <text
        transform={`translate(${left - margin + 11},${margin + side / 2}) rotate(-90)`}
        textAnchor="middle"
        className="side-label"
        fill="var(--row-ink)"
      >
        row tree ({variables[0]}), level {level}
      </text>
      <TreeDiagram
        tree={colTree}
        level={colLevel}
        marked={pair?.[1]}
        length={side}
        reach={reach}
        colour={SIDE_COLOURS.col}
        transform={`translate(${left},20)`}
      />
      <TreeDiagram
        tree={rowTree}
        level={level}
        marked={pair?.[0]}
        length={side}
        reach={reach}
        colour={SIDE_COLOURS.row}
        transform={`matrix(0 1 1 0 ${left - margin + 20} ${margin})`}
      />
      <rect {...square} className="well" data-matrix="" />
      {colouredByRank ? (
        <Raster {...square} paint={paintRanks} />
      ) : (
        picture && <PhaseImage {...square} picture={picture} />
      )}
      <path
        className="cuts"
        transform={`translate(${left},${margin})`}
        d={cuts(rowEdges, (y) => `M0,${y}h${side}`) + cuts(colEdges, (x) => `M${x},0v${side}`)}
      />
      {colouredByRank && !ranks && (
        <text x={left + side / 2} y={margin + side / 2} textAnchor="middle" className="halo">
          No factor is stored at this level.
        </text>
      )}
      <ColourBar
        x={left + side / 2 - 60}
        y={margin + side + 12}
        width={140}
        {...(colouredByRank
          ? { title: 'rank', colour: magnitudeColour, labels: ['0', String(maxRank)] }
          : { title: 'phase', colour: phaseColour, labels: ['0', 'π', '2π'] })}
      />
      {pair && block && (
        <>
          <rect {...block} className="ring" />
          <Readout
            x={square.x + side * place[1]}
            y={square.y + side * place[0]}
            within={size}
            lines={[
              `Row box ${pair[0]}, column box ${pair[1]}`,
              `${count(extent(rowTree, level, pair[0]))} × ${count(extent(colTree, colLevel, pair[1]))} entries`,
              ranks ? `stored with rank ${ranks[pair[0] * colBoxes + pair[1]]}` : 'no factor at this level',
            ]}
          />
        </>
      )}
    </svg>
  );
}
