// Hyperband (Li, Jamieson, DeSalvo, Rostamizadeh and Talwalkar) over the rate and the start of Adam. Each bracket starts
// some trials, and after each rung only the best third go on.

import { ComputationError } from '../errors';
import { norm } from '../linalg/arithmetic';
import { createWeights, valuesOf } from '../linalg/differentiable';
import { entriesOf, isRealMatrix, type Matrix } from '../linalg/matrix';
import { RandomStream } from '../linalg/stream';
import { Arena } from '../simd/arena';
import { measureModelError } from './apply-model';
import { advanceDescents, prepareBatches, type Batches, type Descent } from './descent';
import {
  CERTAIN,
  committedModel,
  modelLayout,
  randomModel,
  scaleModel,
  type Model,
  type ModelShape,
} from './model';

export interface SearchOptions extends Pick<ModelShape, 'size' | 'depth' | 'tied' | 'sharedLogits'> {
  readonly isReal: boolean;
  /** How many times to go through the brackets. */
  readonly rounds: number;
  readonly seed: number;
  /** Fixed for every trial, if given. */
  readonly rate?: number;
  /** One more trial starts from this, in its own class and with its permutation fixed. */
  readonly start?: Model;
}

export interface TrialRecord {
  readonly rate: number;
  readonly extraStep: boolean;
  readonly state: 'running' | 'cut' | 'diverged' | 'won';
  /** The search's own count of steps when it began. */
  readonly born: number;
  /** Relative errors on the probes, one for each tick. */
  readonly errors: readonly number[];
}

interface Trial extends TrialRecord {
  state: TrialRecord['state'];
  readonly errors: number[];
  /** The tick after which its permutation was rounded. */
  roundedAt?: number;
  descent: Descent;
  /** The tick at which the rate last changed. */
  judgedAt: number;
  readonly arena: Arena;
}

export const STEPS_PER_TICK = 10;
/** For each rung of each bracket: how many trials run, and until which tick. */
const BRACKETS = [
  [
    [9, 30],
    [3, 90],
    [1, 270],
  ],
  [
    [6, 90],
    [2, 270],
  ],
  [[3, 270]],
];
const RATES = [0.02, 0.12];
/** Ticks over which the error has to fall by PROGRESS, or the rate is halved. */
const PATIENCE = 10;
const PROGRESS = 0.98;
/** The relative error at which a permutation has shown itself. */
const DECIDED = 0.03;
const DIVERGED = 1e6;
/** The best trial of a search that fails is rounded, and gets this many ticks to recover. */
const SETTLING_TICKS = 150;
const POLISHING_TICKS = 90;
/** Half of the paper's bar, which is an RMSE of 10⁻⁴ at a norm of about √N. */
const RECOVERED_RMSE = 5e-5;

const errorOf = ({ errors }: Trial): number => errors.at(-1) ?? Infinity;
const hasDiverged = ({ state }: Trial): boolean => state === 'diverged';

/**
 * Fits a model to `target` by Adam on the loss of Learned (4), with Hyperband over the rate and the start.
 * Call `tick` until `isOver`, and then take `modelOf(leader)`. It ends early once a trial with a rounded
 * permutation is within RECOVERED_RMSE over all entries, at a norm of √size. Otherwise the best trial is
 * rounded and trained a little more, and may still fit badly, so the caller measures it. The same seed gives
 * the same search. `tick` throws ComputationError if every trial diverges.
 */
export class Search {
  readonly trials: Trial[] = [];
  readonly #arena: Arena;
  readonly #target: Matrix;
  readonly #options: SearchOptions;
  readonly #shape: Omit<ModelShape, 'extraStep'>;
  /** The target is trained on at a norm of √size, where the factors start. */
  readonly #unit: number;
  readonly #batches: Batches;
  readonly #schedule: Generator<Trial[], void>;
  #running: Trial[] = [];
  #ticks = 0;
  #isOver = false;
  /** Once the brackets are over, only this trial still has its weights. */
  #finalist?: number;

  /** It sees the target's entries and nothing else. */
  constructor(arena: Arena, target: Matrix, options: SearchOptions) {
    const { size, depth, tied, sharedLogits, isReal, seed } = options;
    this.#arena = arena;
    this.#target = target;
    this.#options = options;
    const realPart = !isReal && isRealMatrix(target);
    this.#shape = { rows: target.rows, cols: target.cols, size, depth, tied, sharedLogits, realPart };
    this.#unit = norm(target) / Math.sqrt(size) || 1;
    this.#batches = prepareBatches(arena, target, this.#unit, size, seed);
    this.#schedule = this.#plan();
    this.#chooseRunners();
  }

  get isOver(): boolean {
    return this.#isOver;
  }

  /** The finalist or the winner, or else the best of those that are running, or else the best of all. */
  get leader(): number {
    if (this.#finalist !== undefined) return this.#finalist;
    const standing = (trial: Trial): number => ({ won: 0, running: 1, cut: 2, diverged: 3 })[trial.state];
    const isAhead = (trial: Trial, other: Trial): boolean =>
      (standing(trial) - standing(other) || errorOf(trial) - errorOf(other)) < 0;
    return this.trials.reduce((best, trial, k) => (isAhead(trial, this.trials[best]) ? k : best), 0);
  }

  modelOf(trial: number): Model {
    const { shape, weights } = this.trials[trial].descent;
    return scaleModel({ ...shape, values: new Float64Array(entriesOf(valuesOf(weights))) }, this.#unit);
  }

  /** Takes STEPS_PER_TICK steps of every trial that is running. */
  tick(): void {
    const running = this.#running;
    const losses = advanceDescents(
      this.#batches,
      running.map(({ descent }) => descent),
      STEPS_PER_TICK,
    );
    this.#ticks++;
    running.forEach((trial, k) => this.#judge(trial, Math.sqrt(losses[k])));
    if (!this.#isOver) this.#chooseRunners();
  }

  #chooseRunners(): void {
    const { value, done } = this.#schedule.next();
    this.#running = value ?? [];
    this.#isOver = done ?? false;
  }

  *#plan(): Generator<Trial[], void> {
    const { start } = this.#options;
    if (start) yield* this.#polish(start);
    for (let round = 0; round < this.#options.rounds; round++) {
      for (const rungs of BRACKETS) {
        let field = Array.from({ length: rungs[0][0] }, () => this.#start());
        for (const [kept, until] of rungs) {
          field = field.filter(({ state }) => state === 'running').sort((a, b) => errorOf(a) - errorOf(b));
          for (const trial of field.splice(kept)) trial.state = 'cut';
          yield* this.#run(field, until);
        }
        for (const trial of field) if (trial.state === 'running') trial.state = 'cut';
        this.#releaseLosers();
      }
    }
    this.#finalist = this.leader;
    yield* this.#settle(this.trials[this.#finalist]);
  }

  /** Its rate is in step with its error, or the first steps would undo a good start. */
  *#polish(start: Model): Generator<Trial[], void> {
    const rate = this.#options.rate ?? RATES[0] * measureModelError(start, this.#target).relativeError;
    const trial = this.#enter(scaleModel({ ...start, values: start.values.slice() }, 1 / this.#unit), rate);
    this.#round(trial);
    yield* this.#run([trial], POLISHING_TICKS);
    if (trial.state === 'running') trial.state = 'cut';
  }

  *#settle(best: Trial): Generator<Trial[], void> {
    if (hasDiverged(best)) throw new ComputationError('Every trial diverged. Lower the rate.');
    best.state = 'running';
    if (!best.descent.isRounded) best.descent = { ...best.descent, rate: Math.min(best.rate, RATES[0]) };
    this.#round(best);
    const values = (): Float64Array => entriesOf(valuesOf(best.descent.weights));
    const kept = values().slice();
    let lowest = Infinity;
    for (const running of this.#run([best], best.errors.length + SETTLING_TICKS)) {
      yield running;
      if (hasDiverged(best) || errorOf(best) >= lowest) continue;
      lowest = errorOf(best);
      kept.set(values());
    }
    // There is no other trial to fall back on, so one that diverges goes back to its best weights.
    if (hasDiverged(best)) values().set(kept);
    else best.state = 'won';
  }

  *#run(field: Trial[], until: number): Generator<Trial[], void> {
    const isDue = ({ state, errors }: Trial): boolean => state === 'running' && errors.length < until;
    while (field.some(isDue)) yield field.filter(isDue);
  }

  #start(): Trial {
    const { seed, isReal, rate: fixed, start, depth } = this.#options;
    const count = this.trials.length - (start ? 1 : 0);
    const stream = new RandomStream(seed, 'trial', count);
    const rate = fixed ?? RATES[0] * (RATES[1] / RATES[0]) ** stream.uniform();
    // Gradients seldom find two permutations at once, but Hyperband soon tells a right guess from a wrong one.
    if (depth > 1 && count % 3 > 0) {
      // Fitting the imaginary part too, as 0, converges several times as fast.
      const shape = { ...this.#shape, realPart: false, extraStep: false };
      const trial = this.#enter(committedModel(shape, isReal, stream), rate);
      this.#round(trial);
      return trial;
    }
    return this.#enter(randomModel({ ...this.#shape, extraStep: count % 2 === 1 }, isReal, stream), rate);
  }

  #enter({ values, ...shape }: Model, rate: number): Trial {
    const { isReal } = this.#options;
    const arena = new Arena(this.#arena);
    const weights = createWeights(arena, values.length / 2);
    entriesOf(valuesOf(weights)).set(values);
    const descent = { shape, weights, isReal, rate, steps: 0, isRounded: false };
    const trial: Trial = {
      rate,
      extraStep: shape.extraStep,
      state: 'running',
      born: this.#ticks * STEPS_PER_TICK,
      errors: [],
      descent,
      judgedAt: 0,
      arena,
    };
    this.trials.push(trial);
    return trial;
  }

  #releaseLosers(): void {
    const { leader } = this;
    this.trials.forEach(({ arena }, k) => k !== leader && arena.release());
  }

  #round(trial: Trial): void {
    if (trial.descent.isRounded) return;
    const { shape, weights } = trial.descent;
    const values = entriesOf(valuesOf(weights));
    for (let k = 2 * modelLayout(shape).twiddles; k < values.length; k += 2)
      values[k] = values[k] > 0 ? CERTAIN : -CERTAIN;
    trial.descent = { ...trial.descent, isRounded: true };
    trial.roundedAt = trial.judgedAt = trial.errors.length;
  }

  #judge(trial: Trial, error: number): void {
    if (!(error < DIVERGED)) return void (trial.state = 'diverged');
    const { errors, descent } = trial;
    errors.push(error);
    const lowest = (from: number): number => Math.min(...errors.slice(from, from + PATIENCE));
    const isStuck =
      errors.length >= trial.judgedAt + 2 * PATIENCE &&
      lowest(errors.length - PATIENCE) > PROGRESS * lowest(errors.length - 2 * PATIENCE);
    if (isStuck) trial.judgedAt = errors.length - PATIENCE;
    trial.descent = {
      ...descent,
      steps: descent.steps + STEPS_PER_TICK,
      rate: descent.rate / (isStuck ? 2 : 1),
    };
    if (error < DECIDED) this.#round(trial);
    const { rows, cols, size } = this.#shape;
    if (this.#isOver || !descent.isRounded || error * Math.sqrt(size / (rows * cols)) > RECOVERED_RMSE)
      return;
    if (
      measureModelError(this.modelOf(this.trials.indexOf(trial)), this.#target).rmse >
      RECOVERED_RMSE * this.#unit
    )
      return;
    for (const other of this.trials) if (other.state === 'running') other.state = 'cut';
    trial.state = 'won';
    this.#isOver = true;
  }
}
