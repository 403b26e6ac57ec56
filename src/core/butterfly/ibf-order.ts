// How many Chebyshev nodes a kernel needs, measured on a few of its middle blocks.
import { kernelFor } from '../kernels/catalogue';
import { evaluate, oscillationOf } from '../kernels/evaluate';
import type { KernelSpec } from '../kernels/kernel';
import { difference, multiply, norm, timesAdjoint } from '../linalg/arithmetic';
import { scoped } from '../simd/scratch';
import { type Interval, intervalOf } from '../trees/tree';
import { type Interpolant, interpolationBlock, kernelAtNodes } from './ibf-blocks';
import type { MiddleLevels } from './shapes';

import { MAX_ORDER, MIN_ORDER } from './shapes';

const SAMPLED_PAIRS = 24;
const SAMPLED_POINTS = 11;
const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

function evenPoints({ centre, width }: Interval): Float64Array {
  return Float64Array.from(
    { length: SAMPLED_POINTS },
    (_, k) => centre + width * ((k + GOLDEN_FRACTION) / SAMPLED_POINTS - 0.5),
  );
}

/** The relative error of interpolating in both variables, over pairs spread evenly across K. */
export function interpolationError(interpolant: Interpolant, [rowLevel, colLevel]: MiddleLevels): number {
  const { rows, cols } = kernelFor(interpolant.spec);
  const oscillation = oscillationOf(kernelFor(interpolant.spec));
  let [errorSquare, totalSquare] = [0, 0];
  for (let sample = 0; sample < SAMPLED_PAIRS; sample++) {
    const rowBox = intervalOf(rows, rowLevel, Math.floor(((sample + 0.5) / SAMPLED_PAIRS) * 2 ** rowLevel));
    const colBox = intervalOf(cols, colLevel, Math.floor(((sample * GOLDEN_FRACTION) % 1) * 2 ** colLevel));
    const [rowPoints, colPoints] = [evenPoints(rowBox), evenPoints(colBox)];
    scoped(() => {
      const left = interpolationBlock(interpolant, 'row', rowBox, rowPoints, Float64Array.of(colBox.centre));
      const right = interpolationBlock(interpolant, 'col', colBox, colPoints, Float64Array.of(rowBox.centre));
      const exact = evaluate(oscillation, rowPoints, colPoints);
      errorSquare +=
        norm(
          difference(exact, timesAdjoint(multiply(left, kernelAtNodes(interpolant, rowBox, colBox)), right)),
        ) ** 2;
      totalSquare += norm(exact) ** 2;
    });
  }
  return totalSquare > 0 ? Math.sqrt(errorSquare / totalSquare) : 0;
}

/** The lowest order whose error meets the target, or, where rounding stops the error falling, the order that reaches that floor. */
export function chooseOrder(spec: KernelSpec, levels: MiddleLevels, target: number): number {
  const reachable = Math.max(target, 2 * interpolationError({ spec, order: MAX_ORDER }, levels));
  let [tooLow, enough] = [MIN_ORDER - 1, MAX_ORDER];
  while (enough - tooLow > 1) {
    const order = (tooLow + enough) >> 1;
    if (interpolationError({ spec, order }, levels) <= reachable) enough = order;
    else tooLow = order;
  }
  return enough;
}
