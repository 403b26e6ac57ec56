import { range } from 'd3';
import { type ReactNode, Fragment } from 'react';
import type { TreeShape } from '../../../src/core/pipeline/events';
import { boxCount, boxStart } from '../../../src/core/trees/tree';

/** A run of boxes, drawn with its way to the root. */
interface TreeMark {
  readonly level: number;
  readonly box: number;
  readonly boxes?: number;
  readonly hollow?: boolean;
}

interface TreeDiagramProps {
  readonly tree: TreeShape;
  /** The level that cuts the matrix. */
  readonly level: number;
  readonly marks: readonly TreeMark[];
  /** The tree runs `length` pixels along x, and `reach` pixels along y from its root to its leaves. */
  readonly length: number;
  readonly reach: number;
  readonly colour: string;
  readonly transform: string;
  readonly part: string;
}

/** Levels with boxes narrower than this are drawn as a band. */
const MIN_BOX_PIXELS = 2.5;

export function TreeDiagram({
  tree,
  level,
  marks,
  length,
  reach,
  colour,
  transform,
  part,
}: TreeDiagramProps): ReactNode {
  const points = boxStart(tree, 0, 1);
  const along = (at: number, box: number): number =>
    (length * (boxStart(tree, at, box) + boxStart(tree, at, box + 1))) / (2 * points);
  const down = (at: number): number => (tree.depth > 0 ? (reach * at) / tree.depth : reach);
  const isFilled = (at: number, box: number): boolean =>
    boxStart(tree, at, box + 1) > boxStart(tree, at, box);
  const edge = (at: number, box: number): string =>
    `M${along(at - 1, Math.floor(box / tree.arity))},${down(at - 1)}L${along(at, box)},${down(at)}`;
  const boxesOn = (at: number): number[] => range(boxCount(tree, at)).filter((box) => isFilled(at, box));
  const drawn = Math.min(tree.depth, Math.floor(Math.log(length / MIN_BOX_PIXELS) / Math.log(tree.arity)));
  const spacing = length / boxCount(tree, level);

  return (
    <g data-part={part} transform={transform} fill="none" stroke={colour}>
      {range(1, drawn + 1).map((at) => (
        <path
          key={at}
          d={boxesOn(at)
            .map((box) => edge(at, box))
            .join('')}
          opacity={at <= level ? 0.85 : 0.25}
          className="fades"
        />
      ))}
      {drawn < tree.depth && (
        <rect
          y={down(drawn)}
          width={length}
          height={reach - down(drawn)}
          fill={colour}
          stroke="none"
          opacity={0.12}
        />
      )}
      {level <= drawn ? (
        boxesOn(level).map((box) => (
          <circle
            key={box}
            cx={along(level, box)}
            cy={down(level)}
            r={Math.min(3, spacing / 2.6)}
            fill={colour}
            stroke="none"
          />
        ))
      ) : (
        <line x2={length} y1={down(level)} y2={down(level)} strokeWidth={2} />
      )}
      {marks.map(({ level: on, box: first, boxes = 1, hollow }, k) => (
        <g key={k} stroke="var(--ink)" strokeWidth={1.5}>
          {range(first, first + boxes).map((box) => (
            <Fragment key={box}>
              <path
                d={range(1, on + 1)
                  .map((at) => edge(at, Math.floor(box / tree.arity ** (on - at))))
                  .join('')}
              />
              <circle cx={along(on, box)} cy={down(on)} r={3.5} fill={hollow ? 'var(--paper)' : colour} />
            </Fragment>
          ))}
        </g>
      ))}
    </g>
  );
}
