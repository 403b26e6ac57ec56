// Products in float32 arithmetic, four numbers to a vector. They are quicker, but linear only to seven digits.
import { applyRounded, ROUNDED_BYTES } from '../linalg/factor';
import { inPasses } from '../linalg/interleave';
import { colRange, type Matrix, shareIndices } from '../linalg/matrix';
import { scaleFor } from '../linalg/rounded-factor';
import { doublesAt, machine } from '../simd/machine';
import { scoped, scratch } from '../simd/scratch';
import type { Butterfly } from './butterfly';

/** The loops take one vector, or a multiple of this many. */
const TILE = 8;

function scaleOf({ rows, pointer }: Matrix): number {
  const range = scratch(16);
  doublesAt(range, 2).set([Infinity, 0]);
  machine().loops.extendRange(rows, pointer, range);
  return scaleFor(doublesAt(range, 2)[1]);
}

/** Every factor must be rounded. Each vector is scaled to about 1 on the way, so its units do not matter. */
export function applyInSingles(
  { links, rowTree, colTree }: Butterfly,
  adjoint: boolean,
  x: Matrix,
  y: Matrix,
): void {
  const [inputOrder, outputOrder] = (adjoint ? [rowTree, colTree] : [colTree, rowTree]).map(({ order }) =>
    shareIndices(order),
  );
  const longest = Math.max(...links.flatMap(({ layout }) => [layout.rows, layout.cols]));
  const factorScale = links.reduce((product, { factor }) => product * (factor.scale ?? 1), 1);
  const { loops } = machine();
  inPasses(x, y, (inputs, outputs) =>
    scoped(() => {
      const width = inputs.cols === 1 ? 1 : TILE * Math.ceil(inputs.cols / TILE);
      let [current, spare] = [0, 1].map(() => scratch(ROUNDED_BYTES * width * longest));
      if (width > inputs.cols) doublesAt(current, width * inputs.rows).fill(0);
      const scales = Array.from({ length: inputs.cols }, (_, k) => {
        const input = colRange(inputs, k, 1);
        const scale = scaleOf(input);
        loops.roundEntries(
          input.rows,
          1 / scale,
          input.pointer,
          inputOrder,
          current + ROUNDED_BYTES * k,
          width,
        );
        return scale * factorScale;
      });
      for (const link of adjoint ? links : links.toReversed()) {
        applyRounded(link.factor, link.adjoint !== adjoint, { inSingles: true, width, x: current, y: spare });
        [current, spare] = [spare, current];
      }
      scales.forEach((scale, k) => {
        const output = colRange(outputs, k, 1);
        loops.widenEntries(
          output.rows,
          scale,
          current + ROUNDED_BYTES * k,
          width,
          output.pointer,
          outputOrder,
        );
      });
    }),
  );
}
