// A wave meets sound-soft curves: the density of sources on them that cancels it there, and the field that these make.
import type { Vertex } from '../kernels/named-curves';
import { addScaled, realScratch, scale, scaleEntries } from '../linalg/arithmetic';
import { type ComplexArray, copy, entriesOf, fromArray, type Matrix, toArray } from '../linalg/matrix';
import type { Emit, FactorizationSummary, SolveSummary } from '../pipeline/events';
import { Pipeline } from '../pipeline/pipeline';
import { EMPTY_REPORT, withEvent } from '../pipeline/report';
import { StageCache } from '../pipeline/stage-cache';
import { MEMORY_LIMIT_BYTES } from '../settings/cost';
import type { Experiment } from '../settings/experiment';
import { scoped } from '../simd/scratch';
import { pixelCentres, planField } from './field';
import { isEnclosed, problemOf, type ScatterProblem, type Scene, sceneOf } from './problem';
import { SCATTER_DEFAULTS, type ScatterSettings, type ShownField } from './settings';
import { boundsOf, type FieldView, LEAST_PIXELS, RESOLUTIONS } from './view';
import { farField, type Incoming, incomingAt } from './waves';

export interface ScatterRequest {
  readonly scattering: ScatterSettings;
  /** Which field to compute on the view's pixels, if any. */
  readonly field?: ShownField;
  /** A coarse field, from a looser solve that is not assessed. */
  readonly isDraft?: boolean;
  readonly memoryLimit?: number;
}

export interface FieldPicture {
  readonly width: number;
  readonly height: number;
  /** Real and imaginary parts in turn, row by row from the bottom. */
  readonly values: Float32Array;
}

export interface Scattered {
  readonly view: FieldView;
  readonly outlines: readonly { readonly vertices: readonly Vertex[]; readonly isSolid: boolean }[];
  readonly wavelength: number;
  /** Of all the curves together, and across them at their widest. */
  readonly length: number;
  readonly span: number;
  readonly experiment: Experiment;
  readonly factorization: FactorizationSummary;
  /** A draft has only its iterations. */
  readonly solve: Pick<SolveSummary, 'iterations' | 'outcome'> & Partial<SolveSummary>;
  readonly midpoints: Float64Array;
  readonly lengths: Float64Array;
  /** Each curve's first segment, and the count of them all. */
  readonly starts: readonly number[];
  readonly density: ComplexArray;
  /** At even angles from 0. */
  readonly farField: ComplexArray;
  readonly field?: FieldPicture;
  readonly warnings: readonly string[];
}

const DRAFT_SOLVE = { solveTol: 1e-3, maxIterations: 200 };
const UNHEARD: Emit = () => undefined;
const TOO_SHORT =
  'The waves are too short for the picture’s pixels, so the field is not drawn. The density and the far field are right.';

/** A few to each lobe, up to a limit. */
function angleCount(span: number, wavelength: number): number {
  return 360 * Math.min(8, Math.max(2, Math.ceil(span / wavelength / 12)));
}

/** It keeps the last curve's factors and plans, so that another incoming wave takes one solve and one convolution. */
export class Scatterer {
  readonly #pipeline = new Pipeline();
  readonly #scene = new StageCache<Scene>();
  readonly #problem = new StageCache<ScatterProblem>();
  readonly #fields = RESOLUTIONS.map(() => new StageCache<ReturnType<typeof planField>>());

  /** It throws `InputError` where the curve is unusable, or needs too many unknowns. */
  run(request: ScatterRequest, emit: Emit): Scattered {
    const { scattering: settings, memoryLimit = MEMORY_LIMIT_BYTES } = request;
    const { curve, angle = SCATTER_DEFAULTS.angle, source } = settings;
    const scene = this.#scene.get([curve], UNHEARD, () => sceneOf(curve));
    const isInside = isEnclosed(scene, source);
    const key = [curve, settings.wavelength, settings.ppw, isInside];
    const problem = this.#problem.get(key, UNHEARD, () => problemOf(scene, settings, memoryLimit));
    const { wavelength, segments, combined, experiment } = problem;
    const { obstacle, view } = scene;
    const { midpoints, normals, lengths, starts } = segments;
    const incoming = {
      wavenumber: (2 * Math.PI) / wavelength,
      angle: (angle * Math.PI) / 180,
      source: source as Vertex | undefined,
    };
    return scoped(() => {
      const data = scale(
        incomingAt(
          incoming,
          midpoints,
          normals.map((part) => combined * part),
        ),
        -1,
      );
      const { density, warnings, ...solved } = this.#solve(
        { ...request, memoryLimit },
        experiment,
        data,
        emit,
      );
      const weights = realScratch(lengths.length);
      weights.set(lengths);
      const strengths = scaleEntries(copy(density), weights);
      const { width, height } = boundsOf(obstacle);
      const span = Math.max(width, height);
      const field = request.field && this.#field(request, view, problem, incoming, strengths);
      return {
        ...{ view, wavelength, span, experiment, midpoints, lengths, starts, field },
        ...solved,
        outlines: obstacle.curves.map(({ outline, winding }) => ({
          vertices: outline,
          isSolid: winding !== 0 && !isInside,
        })),
        length: obstacle.length,
        density: toArray(density),
        farField: toArray(farField(segments, incoming.wavenumber, strengths, angleCount(span, wavelength))),
        warnings: request.field && !field ? [...warnings, TOO_SHORT] : warnings,
      };
    });
  }

  #solve(
    { isDraft, memoryLimit }: ScatterRequest,
    experiment: Experiment,
    data: Matrix,
    emit: Emit,
  ): Pick<Scattered, 'factorization' | 'solve' | 'warnings'> & { density: Matrix } {
    let report = EMPTY_REPORT;
    const hear: Emit = (event) => {
      report = withEvent(report, event);
      if (event.type === 'progress') emit(event);
    };
    const known = (): Pick<Scattered, 'factorization' | 'warnings'> => ({
      factorization: report.factorization as FactorizationSummary,
      warnings: report.warnings,
    });
    if (isDraft) {
      const { x, iterations, outcome } = this.#pipeline.draftSolve(
        { experiment: { ...experiment, ...DRAFT_SOLVE }, memoryLimit },
        data,
        hear,
      );
      return { ...known(), solve: { iterations, outcome }, density: x };
    }
    const input = { action: 'solve', vectors: toArray(data) } as const;
    const { vectors } = this.#pipeline.run({ experiment, memoryLimit, input }, hear);
    return {
      ...known(),
      solve: report.solves.triangular as SolveSummary,
      density: fromArray(vectors as ComplexArray),
    };
  }

  #field(
    { field, isDraft }: ScatterRequest,
    view: FieldView,
    { segments, wavelength, experiment }: ScatterProblem,
    incoming: Incoming,
    strengths: Matrix,
  ): FieldPicture | undefined {
    const holdsWaves = (pixels: number): boolean => (pixels * wavelength) / view.width >= LEAST_PIXELS;
    const level = isDraft ? RESOLUTIONS.findIndex(holdsWaves) : RESOLUTIONS.findLastIndex(holdsWaves);
    if (level < 0) return undefined;
    const width = RESOLUTIONS[level];
    const height = Math.round((width * view.height) / view.width);
    const fieldOf = this.#fields[level].get(
      [experiment.curve, wavelength, segments.count],
      UNHEARD,
      (arena) => planField(arena, segments, incoming.wavenumber, view, [width, height]),
    );
    const values = fieldOf(strengths);
    if (field === 'total')
      addScaled(values, 1, {
        ...values,
        pointer: incomingAt(incoming, pixelCentres(view, width, height)).pointer,
      });
    return { width, height, values: new Float32Array(entriesOf(values)) };
  }

  release(): void {
    for (const cache of [this.#scene, this.#problem, ...this.#fields]) cache.clear();
    this.#pipeline.release();
  }
}
