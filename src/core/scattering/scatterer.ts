// A wave meets sound-soft curves: the density of sources on them that cancels it there, and the field that these make.
import type { Vertex } from '../kernels/named-curves';
import { distanceOf } from '../kernels/polyline';
import { addScaled } from '../linalg/arithmetic';
import { type ComplexArray, entriesOf, type Matrix, toArray } from '../linalg/matrix';
import type { EmitProgress } from '../pipeline/events';
import { StageCache } from '../pipeline/stage-cache';
import { settingsUpTo } from '../settings/field';
import { scoped } from '../simd/scratch';
import { pixelCentres, planField } from './field';
import { Level, type Solved, type Stopping } from './level';
import { bytesFor, problemOf, type ScatterProblem, type Scene, composeScene } from './problem';
import { SCATTER_FIELDS, type ScatterSettings, SETTLED } from './settings';
import { angleCount, changeBetween, observe } from './settling';
import { LEAST_PIXELS, RESOLUTIONS } from './view';
import { farField, type Incoming, incomingAt, strengthsOf } from './waves';
import { describeUnsettled, doubtAbout } from './words';

export interface FieldPicture {
  readonly width: number;
  readonly height: number;
  /** Real and imaginary parts in turn, row by row from the bottom. */
  readonly values: Float32Array;
}

export interface Scattered
  extends Pick<Scene, 'view' | 'span' | 'curves'>, Pick<Solved, 'experiment' | 'factorization' | 'solve'> {
  readonly outlines: readonly { readonly vertices: readonly Vertex[]; readonly isSolid: boolean }[];
  readonly wavelength: number;
  /** Of all the curves together. */
  readonly length: number;
  readonly midpoints: Float64Array;
  readonly lengths: Float64Array;
  /** Each curve's first segment, and the count of them all. */
  readonly starts: readonly number[];
  readonly density: ComplexArray;
  /** At even angles from 0. */
  readonly farField: ComplexArray;
  /** The estimated relative error that the segments leave in the far field. A draft has none. */
  readonly segmentError?: number;
  readonly field?: FieldPicture;
  /** Why the result is not trusted, if it is not. It is among the warnings too. */
  readonly doubt?: string;
  readonly warnings: readonly string[];
}

interface Settled extends Solved {
  readonly pattern: Matrix;
  readonly segmentError?: number;
}

const DRAFT: Stopping = { solveTol: 1e-3, maxIterations: 200 };
const COMPARED: Stopping = { solveTol: 1e-4 };
const MAX_DOUBLINGS = 6;
const TOO_SHORT = 'The waves are too short for the picture’s pixels, so the field is not drawn.';

/** It keeps the last curve's factors and plans, so that another incoming wave takes only solves and a convolution. */
export class Scatterer {
  readonly #scene = new StageCache<Scene>();
  readonly #problem = new StageCache<ScatterProblem>();
  /** Of that problem, by their number of segments. */
  readonly #levels = new Map<number, Level>();
  /** For drafts, and for the rest. */
  readonly #fields = [0, 1].map(() => new StageCache<ReturnType<typeof planField>>());

  /** It throws `InputError` where the curve is unusable, or needs too many unknowns. */
  run(settings: ScatterSettings, memoryLimit: number, emit: EmitProgress): Scattered {
    const { curve, angle, source, ppw, show, isDraft } = settings;
    const scene = this.#scene.get(settingsUpTo('build', SCATTER_FIELDS, settings), undefined, () =>
      composeScene(curve),
    );
    const problem = this.#problem.get(settingsUpTo('prepare', SCATTER_FIELDS, settings), undefined, () => {
      this.#releaseLevels();
      return problemOf(scene, settings, memoryLimit);
    });
    const { wavelength } = problem;
    const { obstacle, view, span, curves } = scene;
    const incoming = {
      wavenumber: (2 * Math.PI) / wavelength,
      angle: (angle * Math.PI) / 180,
      source: source as Vertex | undefined,
    };
    const solveOn = (count: number, stopping: Stopping): Solved =>
      this.#levelOf(problem, count, memoryLimit).solve(incoming, stopping, emit);
    return scoped(() => {
      const settled = isDraft
        ? draft(problem, solveOn(problem.unknowns, DRAFT))
        : settle(problem, solveOn, ppw === undefined, memoryLimit);
      const { experiment, factorization, solve, segmentError } = settled;
      const { midpoints, lengths, starts, count } = settled.level.segments;
      const field = show && this.#field(settings, problem, incoming, settled);
      const unsettled = describeUnsettled(segmentError, count, ppw !== undefined);
      const ofSolve = isDraft ? undefined : doubtAbout(solve);
      // Whoever gives ppw has chosen the accuracy, and is only told of it.
      const doubt = ofSolve ?? (ppw === undefined ? unsettled : undefined);
      const warnings = [...obstacle.notes, ofSolve, unsettled, show && !field && TOO_SHORT];
      return {
        ...{ view, wavelength, span, curves, experiment, factorization, segmentError, doubt },
        ...{ midpoints, lengths, starts, field },
        outlines: scene.outlines.map((vertices, k) => ({
          vertices,
          isSolid: !settled.isEnclosed && curves[k].takenAs !== 'open' && endsMeet(vertices, view.width),
        })),
        solve:
          (ofSolve ?? unsettled) ? { ...solve, verdict: 'inaccurate', doubt: ofSolve ?? unsettled } : solve,
        length: obstacle.length,
        density: toArray(settled.density),
        farField: toArray(settled.pattern),
        warnings: warnings.filter((warning) => typeof warning === 'string'),
      };
    });
  }

  /** The other levels keep their factors while there is room for them all. */
  #levelOf(problem: ScatterProblem, count: number, memoryLimit: number): Level {
    const level = this.#levels.get(count) ?? new Level(problem, count);
    this.#levels.set(count, level);
    const bytes = [...this.#levels.keys()].reduce((total, n) => total + bytesFor(problem, n), 0);
    if (bytes > memoryLimit) for (const other of this.#levels.values()) if (other !== level) other.release();
    return level;
  }

  #releaseLevels(): void {
    for (const level of this.#levels.values()) level.release();
    this.#levels.clear();
  }

  #field(
    { show, isDraft }: ScatterSettings,
    { scene: { curve, view }, wavelength }: ScatterProblem,
    incoming: Incoming,
    { level: { segments }, density }: Solved,
  ): FieldPicture | undefined {
    const fitting = RESOLUTIONS.filter((pixels) => (pixels * wavelength) / view.width >= LEAST_PIXELS);
    const width = fitting.at(isDraft ? 0 : -1);
    if (width === undefined) return undefined;
    const height = Math.round((width * view.height) / view.width);
    const fieldOf = this.#fields[isDraft ? 0 : 1].get(
      [curve, wavelength, segments.count],
      undefined,
      (arena) => planField(arena, segments, incoming.wavenumber, view, [width, height]),
    );
    const values = fieldOf(strengthsOf(segments.lengths, density));
    if (show === 'total')
      addScaled(values, 1, {
        ...values,
        pointer: incomingAt(incoming, pixelCentres(view, width, height)).pointer,
      });
    return { width, height, values: new Float32Array(entriesOf(values)) };
  }

  release(): void {
    for (const cache of [this.#scene, this.#problem, ...this.#fields]) cache.clear();
    this.#releaseLevels();
  }
}

function endsMeet(vertices: readonly Vertex[], viewWidth: number): boolean {
  return distanceOf(vertices[0], vertices[vertices.length - 1]) < 1e-3 * viewWidth;
}

function draft(problem: ScatterProblem, solved: Solved): Settled {
  const wavenumber = (2 * Math.PI) / problem.wavelength;
  return {
    ...solved,
    pattern: farField(solved.level.segments, wavenumber, solved.density, angleCount(problem), true),
  };
}

/** Compares with half the segments. If it may, it doubles them until the wave has settled or they no longer fit. */
function settle(
  problem: ScatterProblem,
  solveOn: (count: number, stopping: Stopping) => Solved,
  mayRefine: boolean,
  memoryLimit: number,
): Settled {
  const most = mayRefine ? problem.unknowns * 2 ** MAX_DOUBLINGS : problem.unknowns;
  let coarse = observe(problem, solveOn(problem.unknowns / 2, COMPARED));
  for (let count = problem.unknowns; ;) {
    const solved = solveOn(count, {});
    const fine = observe(problem, solved);
    const segmentError = changeBetween(coarse, fine);
    const canDouble = count < most && bytesFor(problem, 2 * count) <= memoryLimit;
    if (segmentError > SETTLED && canDouble && solved.solve.outcome === 'converged') {
      coarse = fine;
      count *= 2;
      continue;
    }
    const solve = { ...solved.solve, ...solved.assess() };
    if (solve.verdict === 'trusted' || solve.outcome !== 'converged' || !solved.level.tighten(memoryLimit))
      return { ...solved, solve, pattern: fine.far, segmentError };
  }
}
