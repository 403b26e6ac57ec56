import { rgb, type RGBColor } from 'd3';
import { type ReactNode, useCallback } from 'react';
import { BLOCK_FIELDS } from '../../../src/core/linalg/layout';
import { blockOf, type Placed, wholeOf, type Window } from '../../../src/core/linalg/window';
import { coverageOf } from './coverage';
import type { Rect } from './geometry';
import { type Paint, Raster } from './Raster';

interface SparsityProps extends Rect, Placed {
  readonly colour: string;
  readonly window?: Window;
  readonly className?: string;
}

/** Device pixels across a block before it is worth parting from its neighbours. */
const PARTED_PIXELS = 5;

/** Plain loops, as these run over every pixel of every factor in a drag. */
function shade({ data }: ImageData, coverage: Float32Array, { r, g, b }: RGBColor): void {
  const pixels = new Int32Array(data.buffer);
  const hue = r | (g << 8) | (b << 16);
  let densest = 0;
  for (let k = 0; k < coverage.length; k++) if (coverage[k] > densest) densest = coverage[k];
  for (let k = 0; k < coverage.length; k++)
    if (coverage[k] > 0) pixels[k] = hue | ((255 * Math.sqrt(coverage[k] / densest)) << 24);
}

/** Where a factor's blocks are. Pixels are averaged, and scaled so that blocks far smaller than one still show. */
export function Sparsity({ layout, adjoint, window, colour, ...rect }: SparsityProps): ReactNode {
  const { row, col, rows, cols } = window ?? wholeOf({ layout, adjoint });
  const paint = useCallback<Paint>(
    (context, width, height) => {
      const placed = { layout, adjoint };
      const coverage = coverageOf(placed, { row, col, rows, cols }, width, height);
      const image = context.createImageData(width, height);
      shade(image, coverage, rgb(context.fillStyle as string));
      context.putImageData(image, 0, 0);

      const xScale = width / cols;
      const yScale = height / rows;
      for (let block = 0; block < layout.blocks.length / BLOCK_FIELDS; block++) {
        const at = blockOf(placed, block);
        const x = (at.col - col) * xScale;
        const y = (at.row - row) * yScale;
        const blockWidth = at.cols * xScale;
        const blockHeight = at.rows * yScale;
        if (Math.min(blockWidth, blockHeight) < PARTED_PIXELS || x > width || y > height) continue;
        if (at.row > 0) context.clearRect(x, Math.round(y), blockWidth, 1);
        if (at.col > 0) context.clearRect(Math.round(x), y, 1, blockHeight);
      }
    },
    [layout, adjoint, row, col, rows, cols],
  );
  return <Raster {...rect} paint={paint} colour={colour} />;
}
