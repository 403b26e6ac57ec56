// What can be known before a run starts: the accuracy within reach, and the memory and time it will take.
import { leafLevel, middleLevels, PAPER_SHAPE, TUNED_AREA, tunedLeafSize } from '../butterfly/ibf-shape';
import { InputError } from '../errors';
import type { Experiment } from './experiment';
import { reaches } from './stages';
import { formatBytes } from './units';

/** WebAssembly addresses 4 GiB, and some of that is lost between allocations. */
export const MEMORY_LIMIT_BYTES = 3.7e9;

const ENTRY_BYTES = 16;
const BASE_BYTES = 10e6;

/** Phases reach n turns, so their rounding alone costs about n·10⁻¹⁵. */
export function toleranceFloor(n: number): number {
  return Number((4e-15 * n).toPrecision(1));
}

export interface Clamped {
  readonly experiment: Experiment;
  readonly warnings: string[];
}

export function clampTolerances(asked: Experiment): Clamped {
  const warnings: string[] = [];
  const clamp = (flag: string, value: number, floor: number): number => {
    if (value >= floor) return value;
    warnings.push(
      `${flag} ${value.toExponential()} is below what double precision can give at n = ${asked.n}, so ${floor.toExponential()} is used.`,
    );
    return floor;
  };
  const floor = toleranceFloor(asked.n);
  const tol = clamp('tol', asked.tol, floor);
  const inverseTol =
    asked.inverseTol === undefined ? undefined : clamp('inverse-tol', asked.inverseTol, floor);
  return {
    experiment: { ...asked, tol, inverseTol, solveTol: clamp('solve-tol', asked.solveTol, 1e-14) },
    warnings,
  };
}

export interface Cost {
  /** The most memory in use at once. */
  readonly bytes: number;
  /** On one core of a recent machine; good to a factor of two or so. */
  readonly seconds: number;
}

/** Fitted to `fio`, whose ranks are the catalogue's highest. */
export function estimateCost(experiment: Experiment): Cost {
  const { n, order: fixedOrder, sweeps } = experiment;
  const digits = -Math.log10(Math.max(experiment.tol, toleranceFloor(n)));
  const [rowLevel, colLevel] = middleLevels(n, fixedOrder ? PAPER_SHAPE.area : TUNED_AREA);
  const pairs = 2 ** (rowLevel + colLevel);
  const crowding = (n / pairs / TUNED_AREA) ** 0.35;
  const order = fixedOrder ?? (13 + 1.7 * digits) * crowding;
  const rank =
    sweeps === 'none' ? order : fixedOrder ? Math.min(0.85 * order, 16) : (5.8 + 1.25 * digits) * crowding;

  let entries = pairs * rank ** 2;
  for (const [near, far] of [
    [rowLevel, colLevel],
    [colLevel, rowLevel],
  ]) {
    const steps = leafLevel(n, fixedOrder ? PAPER_SHAPE.leafSize : tunedLeafSize(order), near, far) - near;
    entries += steps * pairs * 2 * rank ** 2 + n * 2 ** (far - steps) * rank;
  }
  const inverts = reaches(experiment, 'invert');
  const sweeping = 0.25 * entries + 3 * pairs * order * rank;
  const inverting = inverts ? 32 * pairs * rank + n * (250 + 45 * digits) : 0;
  return {
    bytes: BASE_BYTES + ENTRY_BYTES * (1.05 * entries + Math.max(sweeping, inverting)),
    seconds: entries * (inverts ? 8e-7 : 3e-7),
  };
}

export function refuseIfTooLarge(experiment: Experiment, limit: number = MEMORY_LIMIT_BYTES): void {
  const { bytes } = estimateCost(experiment);
  if (bytes <= limit) return;
  let fitting = 2 ** Math.ceil(Math.log2(experiment.n));
  while (fitting > 16 && estimateCost({ ...experiment, n: fitting }).bytes > limit) fitting /= 2;
  const other = experiment.order ? 'lower order' : 'raise tol';
  throw new InputError(
    `This run needs about ${formatBytes(bytes)} of memory, and ${formatBytes(limit)} is available. Lower n to ${fitting}, or ${other}.`,
  );
}
