// Which λ to take, from the solutions at falling λ.

export interface RulePoint {
  readonly damp: number;
  /** ‖Kf − u‖/‖u‖ */
  readonly misfit: number;
  /** ‖f‖ */
  readonly size: number;
  /** Of generalized cross-validation. */
  readonly score?: number;
}

/** Morozov's discrepancy rule: the λ whose misfit is the noise level. Nothing, if none of them fits that well. */
export function dampByDiscrepancy(points: readonly RulePoint[], noiseLevel: number): number | undefined {
  const first = points.findIndex(({ misfit }) => misfit <= noiseLevel);
  if (first <= 0) return points[first]?.damp;
  const above = points[first - 1];
  const below = points[first];
  const share = Math.log(above.misfit / noiseLevel) / Math.log(above.misfit / below.misfit);
  return Number((above.damp * (below.damp / above.damp) ** share).toPrecision(3));
}

/** Standard deviations by which a score is raised. A score that rests on a few components is often low by chance. */
const CAUTION = 1.5;

/**
 * Generalized cross-validation (Golub, Heath and Wahba, 1979), which estimates how well each row would be predicted
 * from the others. With B the matrix that takes data to their residual, it needs the traces of B and of B².
 */
export function crossValidationScore(misfit: number, trace: number, traceOfSquare: number): number {
  if (!(trace > 0)) return Infinity;
  const components = trace ** 2 / traceOfSquare;
  return (misfit / trace) ** 2 * (1 + (2 * CAUTION) / Math.sqrt(components));
}

/** The place of the least score. */
export function bestScored(points: readonly RulePoint[]): number {
  const scores = points.map(({ score = Infinity }) => score);
  return scores.indexOf(Math.min(...scores));
}

const EXACT_FIT = 1e-6;
const LEVEL_SCORE = 1.15;
const HARMLESS_GROWTH = 1.3;

/**
 * The λ of the least score. A well-conditioned square matrix fits any data, and so tells nothing of their noise. Its
 * scores are level, and it is left all but undamped.
 */
export function dampByValidation(points: readonly RulePoint[]): number | undefined {
  const best = points.at(bestScored(points));
  const last = points.at(-1);
  if (!best?.score || !last?.score) return best?.damp;
  const isUntold =
    last.misfit < EXACT_FIT &&
    last.score < LEVEL_SCORE * best.score &&
    last.size < HARMLESS_GROWTH * best.size;
  return (isUntold ? last : best).damp;
}
