import { ComputationError, InputError } from '../errors';
import { toCsr } from '../formats/csr';
import { type FactorsFormat, writeFactors } from '../formats/factors';
import { kernelFor } from '../kernels/catalogue';
import { fileAt } from '../kernels/files';
import { kernelSpecOf } from '../kernels/problem';
import { difference, norm, scale } from '../linalg/arithmetic';
import { copyInto, entriesOf, type Matrix } from '../linalg/matrix';
import { createList, reserveItem } from '../linalg/matrix-list';
import type { SignalName } from '../signals/signals';
import { Arena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { timed } from '../timing';
import { indexRange } from '../trees/points';
import { recoverExactly } from './algebraic';
import { factorsOfModel, type Fit, fitOf, measureFit, type NamedFactor } from './apply-model';
import { CONSTRUCTIONS } from './constructed';
import { Search, STEPS_PER_TICK, type TrialRecord } from './hyperband';
import { type Model, type ModelShape, nonzeroCount, parameterCount } from './model';
import { legendreFactors, productOfFactors } from './polynomial-factors';
import { type Rivals, solveRivals } from './rivals';
import { demonstrate, type Demonstration, timeAcrossSizes, type Timing } from './speed';
import { type TransformId, TRANSFORMS } from './targets';
import { obstacleToTraining, targetTitle, type Training } from './training';

export interface TrainRequest {
  readonly training: Training;
  /** Adam goes on to this tick, and then for `milliseconds` more. By default it goes to the end. */
  readonly ticks?: number;
  readonly milliseconds?: number;
  readonly wanted?: readonly ('rivals' | 'pictures' | 'speed')[];
  readonly exportFactors?: FactorsFormat;
  readonly signal?: SignalName;
}

export interface TrainingSummary extends Fit {
  readonly method: 'adam' | 'algebraic' | 'constructed';
  readonly rows: number;
  readonly cols: number;
  /** The class that the factors are in: BP, BPBP and so on. */
  readonly model: string;
  readonly recovered: boolean;
  /** Real numbers. */
  readonly parameters: number;
  readonly realPart: boolean;
  /** Of Adam, over all trials. */
  readonly steps: number;
  readonly seconds: number;
}

export interface TrainingState {
  readonly method: TrainingSummary['method'];
  readonly ticks: number;
  readonly trials: readonly TrialRecord[];
  readonly leader: number;
  /** Once it has ended. */
  readonly summary?: TrainingSummary;
  readonly rivals?: Rivals;
  readonly timings?: readonly Timing[];
  readonly demonstration?: Demonstration;
  readonly factors?: Uint8Array;
}

/** The target, and the model or, where the construction is no model, the factors that come nearest to it. */
export interface BestSoFar {
  readonly target: Matrix;
  readonly model?: Model;
  readonly factors: readonly NamedFactor[];
}

const PAPER_RMSE = 1e-4;

function loadTarget(arena: Arena, training: Training): Matrix {
  const { matrix, transform, n, seed } = training;
  if (matrix) return fileAt(matrix);
  const target = reserveItem(createList(arena, 1), 0, n, n);
  if (transform !== 'kernel') entriesOf(target).set(TRANSFORMS[transform].create(n, seed).data);
  else
    scoped(() =>
      scale(
        copyInto(target, kernelFor(kernelSpecOf(training)).entries(indexRange(0, n), indexRange(0, n))),
        1 / Math.sqrt(n),
      ),
    );
  return target;
}

const powerAbove = (value: number): number => 2 ** Math.ceil(Math.log2(value));

function className({ depth, size, rows, cols, tied }: ModelShape): string {
  const expansion = size / powerAbove(Math.max(2, rows, cols));
  return `${depth > 2 ? `(BP)^${depth}` : 'BP'.repeat(depth)}${expansion > 1 ? ` at ${expansion} times the size` : ''}, ${tied ? 'tied' : 'untied'}`;
}

/** One training run, from its target to its result. */
class TrainingRun {
  readonly arena = new Arena();
  ticks = 0;
  #seconds = 0;
  #target!: Matrix;
  #search?: Search;
  #method: TrainingState['method'] = 'adam';
  #result?: { summary: TrainingSummary; factors: NamedFactor[]; model?: Model };
  #rivals?: Rivals;

  constructor(readonly training: Training) {}

  start(): void {
    const {
      method,
      transform,
      n,
      seed,
      expansion,
      numbers,
      twiddles,
      logits,
      rounds = method === 'auto' ? 1 : 8,
    } = this.training;
    const target = (this.#target = loadTarget(this.arena, this.training));
    const size = powerAbove(Math.max(2, target.rows, target.cols));
    const [model, seconds] = timed(() => {
      if (method === 'adam') return undefined;
      if (method === 'constructed') return CONSTRUCTIONS[transform as TransformId]?.(n, seed);
      return recoverExactly(target, size);
    });
    this.#seconds = seconds;
    if (model || method === 'constructed') {
      this.#method = method === 'constructed' ? method : 'algebraic';
      return this.#finish(model);
    }
    if (method === 'algebraic')
      throw new ComputationError(
        `${targetTitle(this.training)} has no exact BP or BPBP form that its entries give away. Use adam for the nearest one.`,
      );
    const options = {
      ...this.training,
      size: size * powerAbove(expansion),
      rounds,
      isReal: numbers === 'real',
      tied: twiddles === 'tied',
      sharedLogits: logits === 'shared',
    };
    this.#search = new Search(this.arena, target, options);
  }

  advance({ ticks = Infinity, milliseconds = 0 }: TrainRequest): void {
    const search = this.#search;
    const start = performance.now();
    for (
      ;
      search && !search.isOver && (this.ticks < ticks || performance.now() - start < milliseconds);
      this.ticks++
    )
      search.tick();
    this.#seconds += (performance.now() - start) / 1000;
    if (search?.isOver && !this.#result) this.#finish(search.modelOf(search.leader));
  }

  /** The one construction that is no model is that for Legendre polynomials. */
  #finish(model: Model | undefined): void {
    const target = this.#target;
    const factors = model ? factorsOfModel(model) : legendreFactors(target.rows);
    const fit = model
      ? measureFit(model, target)
      : scoped(() => fitOf(target, norm(difference(productOfFactors(factors), target))));
    const summary = {
      method: this.#method,
      rows: target.rows,
      cols: target.cols,
      model: model ? className(model) : 'Toeplitz blocks',
      ...fit,
      recovered: fit.relativeError < PAPER_RMSE * Math.sqrt(Math.max(target.rows, target.cols)),
      parameters: model
        ? parameterCount(model)
        : factors.reduce((total, factor) => total + toCsr(factor).indices.length, 0),
      realPart: model?.realPart ?? false,
      steps:
        STEPS_PER_TICK * (this.#search?.trials.reduce((total, { errors }) => total + errors.length, 0) ?? 0),
      seconds: this.#seconds,
    };
    this.#result = { summary, factors, model };
  }

  best(): BestSoFar {
    const search = this.#search;
    const model = this.#result ? this.#result.model : search?.modelOf(search.leader);
    return { target: this.#target, model, factors: this.#result?.factors ?? [] };
  }

  state({ wanted = [], signal, exportFactors }: TrainRequest): TrainingState {
    const search = this.#search;
    const result = this.#result;
    const { target, model } = this.best();
    if (wanted.includes('rivals'))
      this.#rivals ??= solveRivals(target, nonzeroCount(model ?? { size: target.rows, depth: 1 }));
    return {
      method: this.#method,
      ticks: this.ticks,
      trials:
        search?.trials.map(({ rate, extraStep, state, born, errors, roundedAt }) => ({
          rate,
          extraStep,
          state,
          born,
          errors,
          roundedAt,
        })) ?? [],
      leader: search?.leader ?? 0,
      summary: result?.summary,
      rivals: this.#rivals,
      timings: wanted.includes('speed') && result?.model ? timeAcrossSizes(result.model) : undefined,
      demonstration: signal && result?.model && demonstrate(result.model, target, signal),
      factors:
        exportFactors && result && writeFactors(result.factors, result.summary.realPart, exportFactors),
    };
  }
}

/** It keeps the last run, so that asking for a later tick goes on from there. The same tick always gives the same state. */
export class Trainer {
  #current?: TrainingRun;

  run(request: TrainRequest): TrainingState {
    const obstacle = obstacleToTraining(request.training);
    if (obstacle) throw new InputError(obstacle);
    const held = this.#current;
    const goesOn =
      held &&
      JSON.stringify(held.training) === JSON.stringify(request.training) &&
      held.ticks <= (request.ticks ?? Infinity);
    if (!goesOn) this.release();
    const current = (this.#current ??= new TrainingRun(request.training));
    try {
      if (!goesOn) current.start();
      current.advance(request);
      return current.state(request);
    } catch (error) {
      // A tick that was cut short leaves its trials out of step.
      this.release();
      throw error;
    }
  }

  /** Of the last run. */
  best(): BestSoFar | undefined {
    return this.#current?.best();
  }

  release(): void {
    this.#current?.arena.release();
    this.#current = undefined;
  }
}
