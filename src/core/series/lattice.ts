// Times on a lattice cannot tell a frequency from its mirror image about half the lattice's rate, the Nyquist frequency.

export interface Lattice {
  /** In cycles a span. */
  readonly nyquist: number;
  /** Otherwise the times are labels for even steps, as the first days of months are. */
  readonly isExact: boolean;
}

/** How far a time may lie from the lattice, in steps. */
const EXACT = 1e-4;
const NOMINAL = 0.1;
/** A calendar, or rounding, leaves only so many different gaps, and each recurs. Measured times have more. */
const MAX_NOMINAL_GAPS = 24;
const LEAST_RECURRENCE = 4;
/** A finer lattice than this share of the least gap is left to the search to find. */
const MAX_DIVISIONS = 1000;

/** The steps in the span, if every gap is about a whole number of them. Short gaps sharpen the step for the long ones. */
function stepsIn(sortedGaps: Float64Array, firstStep: number, slack: number): number | undefined {
  let steps = 0;
  let length = 0;
  for (const gap of sortedGaps) {
    const inSteps = gap / (steps > 0 ? length / steps : firstStep);
    const whole = Math.round(inSteps);
    if (whole < 1 || Math.abs(inSteps - whole) > 2 * slack * (1 + whole / Math.max(1, steps)))
      return undefined;
    steps += whole;
    length += gap;
  }
  return steps;
}

/** The coarsest lattice that holds the places, which rise from 0 to 1, if it has at most `maxSteps` steps. */
export function latticeOf(places: Float64Array, maxSteps: number): Lattice | undefined {
  const gaps = places
    .subarray(1)
    .map((place, k) => place - places[k])
    .sort();
  const holds = (steps: number | undefined, slack: number): steps is number =>
    steps !== undefined &&
    steps <= maxSteps &&
    places.every((place) => Math.abs(place * steps - Math.round(place * steps)) <= slack);

  let kinds = 0;
  for (let k = 0, least = 0; k < gaps.length; k++)
    if (gaps[k] > least + EXACT * gaps[0]) {
      least = gaps[k];
      kinds++;
    }
  if (kinds <= Math.min(MAX_NOMINAL_GAPS, gaps.length / LEAST_RECURRENCE)) {
    const steps = stepsIn(gaps, gaps[0], NOMINAL);
    if (holds(steps, NOMINAL)) return { nyquist: steps / 2, isExact: holds(steps, EXACT) };
  }
  for (let divisions = 1; divisions <= Math.min(MAX_DIVISIONS, maxSteps * gaps[0]); divisions++) {
    const steps = stepsIn(gaps, gaps[0] / divisions, EXACT);
    if (holds(steps, EXACT)) return { nyquist: steps / 2, isExact: true };
  }
  return undefined;
}
