// The least tolerance that the rounding in a typed formula allows, and what would lower it.
import { pointValuesOf } from '../formula/formula';
import { sidesOfFormula } from '../kernels/formula-kernel';
import type { KernelSpec } from '../kernels/kernel';
import { entryError, formulaRounding, isFormula } from '../kernels/rounding';
import type { Terms } from '../linalg/separable';
import type { Method } from './method';

/**
 * Rounding is noise of full rank, so a tolerance has to stay this far above it for the blocks to compress. Most
 * methods need more room: their bases reach well past the cutoff, or their nodes are rounded too.
 */
const ABOVE_ROUNDING = { least: 3, usual: 10 };
/** No cutoff is aimed at less than this many times the rounding. */
const LEAST_AIM = 1.3;
const MAX_FLOOR = 0.1;
/** Values this many times their spread away from 0 have an offset. */
const FAR = 10;
/** An offset is named only if the rounding falls by this factor without it. */
const LEAST_GAIN = 3;

/** The catalogue has a floor by its size, and the entries of a file are what they are. */
export function formulaError(spec: KernelSpec): number {
  return isFormula(spec) ? entryError(spec) : 0;
}

export function roundingFloor(spec: KernelSpec, { reachesRounding }: Method): number {
  const floor = ABOVE_ROUNDING[reachesRounding ? 'least' : 'usual'] * formulaError(spec);
  return Math.min(MAX_FLOOR, Number(floor.toPrecision(1)));
}

/** The least that a build may aim for. Below it the factors would only store more of the noise. */
export function leastAim(spec: KernelSpec, method: Method): number {
  return method.reachesRounding
    ? Math.min(MAX_FLOOR, LEAST_AIM * formulaError(spec))
    : roundingFloor(spec, method) / 2;
}

/** The roundest number near some values that lie far from 0; otherwise 0. */
function offsetOf(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  const low = sorted[0];
  const spread = sorted[sorted.length - 1] - low;
  if (!(Math.abs(low) > FAR * spread)) return 0;
  let digits = 1;
  while (Math.abs(Number(low.toPrecision(digits)) - low) > spread) digits++;
  return Number(low.toPrecision(digits));
}

function remedyFor(spec: KernelSpec): string {
  const sides = sidesOfFormula(spec).map(({ axes }) => axes);
  const dimension = spec.own?.dim ?? 1;
  const { error, turns } = formulaRounding(spec, sides);
  const offsets = sides.flatMap((axes, side) =>
    axes
      .map((along, axis) => ({
        side,
        axis,
        name:
          pointValuesOf(spec.own ?? {})[side][axis - dimension] ??
          `${side ? 'xi' : 'x'}${dimension > 1 ? axis + 1 : ''}`,
        offset: offsetOf(along),
      }))
      .filter(({ offset }) => offset !== 0),
  );
  const without = (some: typeof offsets): Terms[] =>
    sides.map((axes, side) =>
      axes.map((along, axis) => {
        const offset = some.find((one) => one.side === side && one.axis === axis)?.offset ?? 0;
        return along.map((at) => at - offset);
      }),
    );
  const least = formulaRounding(spec, without(offsets)).error;
  // One offset is the smaller change, where it does about as much as all.
  const single = offsets.find((one) => formulaRounding(spec, without([one])).error < LEAST_GAIN * least);
  if (LEAST_GAIN * least < error) {
    const named = single ? [single] : offsets;
    const subtractions = named.map(({ name, offset }) => `the offset ${offset} from ${name}`);
    const rewritten = named.map(
      ({ name, offset }) => `(${name} ${offset < 0 ? '+' : '-'} ${Math.abs(offset)})`,
    );
    return `Subtract ${subtractions.join(' and ')}, in the points or by writing ${rewritten.join(' and ')} in the formula. In a phase such as x*xi, that only turns each row or column by a fixed angle.`;
  }
  const constant = offsetOf(turns);
  if (constant !== 0) return `Subtract the offset ${constant} from the phase, which is counted in turns.`;
  const largest = Math.max(...turns.map(Math.abs));
  return `${largest > 1 ? `The phase reaches about ${largest.toExponential(0)} turns. ` : ''}Subtract any large offset from the points or the parameters, or rewrite the formula so that no large numbers arise in it.`;
}

export function describeRounding(spec: KernelSpec, floor: number, asked: number | undefined): string {
  const cause = `Rounding in the formula leaves its entries about ${formulaError(spec).toExponential(1)} off`;
  const effect = asked
    ? `, so the tolerance ${asked.toExponential()} cannot be met and ${floor.toExponential()} is used.`
    : ', and no factors can be more exact.';
  return `${cause}${effect} ${remedyFor(spec)}`;
}
