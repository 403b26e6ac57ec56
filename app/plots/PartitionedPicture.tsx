import { range } from 'd3';
import type { ReactNode } from 'react';
import type { PeeledMatrix } from '../../src/core/pictures/kernel/peeling-steps';
import type { Rect, Size } from './parts/geometry';
import { useShadeReadout } from './parts/shade-values';
import { ShadedImage, ShadesBar } from './parts/ShadedImage';

interface PartitionProps {
  readonly square: Rect;
  /** From the top level down: the rank between each two siblings. */
  readonly ranks: readonly Int32Array[];
  /** Only this level's blocks are outlined and numbered. */
  readonly only?: number;
}

const MIN_OUTLINE_PIXELS = 4;
const MIN_NUMBER_PIXELS = 17;

/** The off-diagonal blocks of a HODLR matrix, over a picture of it. */
export function Partition({ square, ranks, only }: PartitionProps): ReactNode {
  return ranks.map((level, k) => {
    const side = square.width / 2 ** (k + 1);
    if (side < MIN_OUTLINE_PIXELS || (only ?? k) !== k) return undefined;
    return range(2 * level.length).map((node) => (
      <g
        key={`${k}.${node}`}
        transform={`translate(${square.x + (node ^ 1) * side},${square.y + node * side})`}
        fill="#fff"
        data-rank={level[node >> 1]}
      >
        <rect
          width={side}
          height={side}
          fill="none"
          stroke="#fff"
          strokeOpacity={0.7}
          strokeWidth={Math.min(1.2, side / 20)}
        />
        {side >= MIN_NUMBER_PIXELS && (
          <text
            x={side / 2}
            y={side / 2}
            dy="0.35em"
            textAnchor="middle"
            fontSize={Math.min(22, 7 + side / 6)}
            className="halo dark"
          >
            {level[node >> 1]}
          </text>
        )}
      </g>
    ));
  });
}

/** The sizes of a matrix's entries under its partition, with the rank of each block. */
export function PartitionedPicture({
  matrix: { picture, ranks },
  label,
  ...size
}: Size & { matrix: PeeledMatrix; label: string }): ReactNode {
  const side = Math.min(size.width, size.height - 36);
  const square = { x: (size.width - side) / 2, y: 0, width: side, height: side };
  const [readout, handlers] = useShadeReadout(size, [{ rect: square, picture }]);
  return (
    <svg {...size} {...handlers} role="img" aria-label={label}>
      <ShadedImage {...square} picture={picture} />
      <Partition square={square} ranks={ranks} />
      {/* Only a lesson, which explains them, shows these. */}
      <g data-part="corners" className="lesson-marks" fill="none">
        <rect x={square.x + 0.88 * side} width={0.12 * side} height={0.12 * side} />
        <rect x={square.x} y={0.88 * side} width={0.12 * side} height={0.12 * side} />
      </g>
      <ShadesBar x={size.width / 2 - 45} y={side + 10} picture={picture} />
      {readout}
    </svg>
  );
}
