import { ComputationError } from '../errors';
import { difference, norm } from '../linalg/arithmetic';
import { isRealMatrix, type Matrix } from '../linalg/matrix';
import { powerAbove } from '../numbers';
import type { Arena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { timed } from '../timing';
import { recoverExactly } from './algebraic';
import { columnsOfModel, type ModelError, modelErrorOf, measureModelError } from './apply-model';
import { CONSTRUCTIONS } from './constructed';
import { Search, STEPS_PER_TICK, type TrialRecord } from './hyperband';
import {
  factorsOfModel,
  type NamedFactor,
  nonzerosOf,
  parametersOf,
  productOfFactors,
} from './listed-factors';
import { loadTarget } from './load-target';
import { type Model, type ModelShape, nonzeroCount, parameterCount, sizeFor } from './model';
import { nearestButterflies } from './nearest';
import { polynomialFactors } from './polynomial-factors';
import { stabilityAt } from './polynomial-stability';
import { recurrenceOf } from './recurrence';
import { type Rivals, solveRivals } from './rivals';
import type { TransformId } from './targets';
import { recurrenceIn, targetTitle, type Training } from './training';

export interface TrainingSummary extends ModelError {
  readonly method: 'adam' | 'algebraic' | 'nearest' | 'constructed';
  readonly rows: number;
  readonly cols: number;
  /** The class that the factors are in: BP, BPBP and so on. */
  readonly model: string;
  readonly recovered: boolean;
  /** Where noise was added: the relative error against the target without it. */
  readonly cleanError?: number;
  /** For constructed polynomials: the worst of some columns, each relative to itself. */
  readonly columnError?: number;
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
}

/** The target, and the model or, where the construction is no model, the factors that come nearest to it. */
export interface BestSoFar {
  readonly target: Matrix;
  readonly model?: Model;
  readonly factors: readonly NamedFactor[];
  readonly realPart: boolean;
}

const PAPER_RMSE = 1e-4;

function className({ depth, size, rows, cols, tied }: ModelShape): string {
  const expansion = size / sizeFor({ rows, cols });
  return `${depth > 2 ? `(BP)^${depth}` : 'BP'.repeat(depth)}${expansion > 1 ? ` at ${expansion} times the size` : ''}, ${tied ? 'tied' : 'untied'}`;
}

interface Found {
  readonly method: TrainingSummary['method'];
  readonly name: string;
  readonly factors: NamedFactor[];
  /** Absent for larger blocks, and for the construction of polynomials. */
  readonly model?: Model;
  /** Where it is not the count of the factors' entries. */
  readonly parameters?: number;
  readonly columnError?: number;
}

function foundBy(method: Found['method'], model: Model): Found {
  return { method, name: className(model), factors: factorsOfModel(model), model };
}

function constructPolynomials(formula: string, n: number): Found {
  const factors = polynomialFactors(recurrenceOf(formula, n));
  return {
    method: 'constructed',
    name: 'polynomial blocks',
    factors,
    parameters: factors.reduce((total, { parameters }) => total + parameters, 0),
    columnError: stabilityAt(formula, n).chebyshev,
  };
}

/** One training run, from its target to its result. The same tick always gives the same state. */
export class TrainingRun {
  ticks = 0;
  #seconds = 0;
  readonly #target: Matrix;
  readonly #clean?: Matrix;
  readonly #search?: Search;
  /** What Adam has to beat, under `auto`. */
  #nearest?: Model;
  #result?: { summary: TrainingSummary; factors: NamedFactor[]; model?: Model };
  #rivals?: Rivals;

  constructor(
    arena: Arena,
    readonly training: Training,
  ) {
    const { target, clean } = loadTarget(arena, training);
    this.#target = target;
    this.#clean = clean;
    const [found, seconds] = timed(() => this.#withoutAdam());
    this.#seconds = seconds;
    if (found) {
      this.#finish(found);
      return;
    }
    const { method, expansion, numbers, twiddles, logits, rounds = method === 'auto' ? 1 : 8 } = training;
    this.#search = new Search(arena, target, {
      ...training,
      size: sizeFor(target) * powerAbove(expansion),
      rounds,
      isReal: numbers === 'real',
      tied: twiddles === 'tied',
      sharedLogits: logits === 'shared',
      start: this.#nearest,
    });
  }

  #withoutAdam(): Found | undefined {
    const { method, transform, n, seed, block, numbers } = this.training;
    const target = this.#target;
    if (method === 'adam') return undefined;
    if (method === 'nearest') {
      const [{ model, factors }] = nearestButterflies(target, [block]);
      const name = factors.length === 3 ? 'Monarch' : 'BP';
      return model ? foundBy(method, model) : { method, factors, name: `${name}, block ${block}` };
    }
    if (method === 'constructed') {
      const model = CONSTRUCTIONS[transform as TransformId]?.(n, seed);
      return model ? foundBy(method, model) : constructPolynomials(recurrenceIn(this.training) as string, n);
    }
    const exact = recoverExactly(target, sizeFor(target));
    if (exact) return foundBy('algebraic', exact);
    if (method === 'algebraic')
      throw new ComputationError(
        `${targetTitle(this.training)} has no exact BP or BPBP form that its entries give away. Use nearest, or adam.`,
      );
    if (numbers === 'complex' || isRealMatrix(target))
      this.#nearest = nearestButterflies(target, [2])[0].model;
    return undefined;
  }

  /** Adam goes on to this tick, and then for `milliseconds` more. */
  advance(ticks: number, milliseconds = 0): void {
    const search = this.#search;
    const start = performance.now();
    for (
      ;
      search && !search.isOver && (this.ticks < ticks || performance.now() - start < milliseconds);
      this.ticks++
    )
      search.tick();
    this.#seconds += (performance.now() - start) / 1000;
    if (!search?.isOver || this.#result) return;
    const trained = search.modelOf(search.leader);
    const errorOf = (model: Model): number => measureModelError(model, this.#target).relativeError;
    // Adam sees only some probes, and so can end a little worse than it began.
    this.#finish(
      this.#nearest && errorOf(this.#nearest) < errorOf(trained)
        ? foundBy('nearest', this.#nearest)
        : foundBy('adam', trained),
    );
  }

  #finish({ method, name, model, factors, parameters, columnError }: Found): void {
    const target = this.#target;
    const [fit, cleanFit] = scoped(() => {
      const product = model ? columnsOfModel(model, true) : productOfFactors(factors);
      const against = (matrix: Matrix): ModelError => modelErrorOf(matrix, norm(difference(product, matrix)));
      return [against(target), this.#clean && against(this.#clean)] as const;
    });
    const summary = {
      method,
      rows: target.rows,
      cols: target.cols,
      model: name,
      ...fit,
      cleanError: cleanFit?.relativeError,
      columnError,
      recovered:
        Math.max(fit.relativeError, columnError ?? 0) <
        PAPER_RMSE * Math.sqrt(Math.max(target.rows, target.cols)),
      parameters: parameters ?? (model ? parameterCount(model) : parametersOf(factors)),
      realPart: model?.realPart ?? false,
      steps:
        STEPS_PER_TICK * (this.#search?.trials.reduce((total, { errors }) => total + errors.length, 0) ?? 0),
      seconds: this.#seconds,
    };
    this.#result = { summary, factors, model };
  }

  /** Before the end it is the leading trial, with its permutations as undecided as they are. */
  best(): BestSoFar {
    const target = this.#target;
    if (this.#result) return { ...this.#result, target, realPart: this.#result.summary.realPart };
    const model = (this.#search as Search).modelOf((this.#search as Search).leader);
    return { target, model, factors: factorsOfModel(model, false), realPart: model.realPart };
  }

  /** The baselines, each with as many multiplications as the butterfly. */
  rivals(): Rivals {
    if (this.#rivals) return this.#rivals;
    const { target, model, factors } = this.best();
    const budget =
      model || this.training.method !== 'nearest'
        ? nonzeroCount(model ?? { size: target.rows, depth: 1 })
        : factors.slice(0, -1).reduce((total, factor) => total + nonzerosOf(factor), 0);
    return (this.#rivals = solveRivals(target, budget));
  }

  state(): TrainingState {
    const { trials = [], leader = 0 } = this.#search ?? {};
    const result = this.#result;
    return {
      method: result?.summary.method ?? 'adam',
      ticks: this.ticks,
      trials: trials.map(({ rate, extraStep, state, born, errors }) => ({
        rate,
        extraStep,
        state,
        born,
        errors,
      })),
      leader,
      summary: result?.summary,
    };
  }
}
