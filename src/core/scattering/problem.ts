// From the settings of a scattering problem to its curves, its unknowns and the experiment that factorizes its matrix.
import { InputError } from '../errors';
import { type CurveSummary, summariesOf } from '../kernels/curve-summary';
import { type Obstacle, obstacleOf } from '../kernels/curves';
import { isReference } from '../kernels/files';
import { gradedSpans, weightOf } from '../kernels/grading';
import { CURVE_SEPARATOR, type Vertex } from '../kernels/named-curves';
import { simplified } from '../kernels/polyline';
import { DEFAULTS, type Experiment } from '../settings/experiment';
import { estimateCost } from '../settings/limits';
import { formatBytes } from '../units';
import { BLANK, FIRST_PPW, type ScatterSettings } from './settings';
import { boundsOf, type FieldView, usualWavelength, viewOf } from './view';

export interface Scene {
  readonly curve: string;
  readonly obstacle: Obstacle;
  readonly view: FieldView;
  /** Across the curves at their widest. */
  readonly span: number;
  readonly curves: readonly CurveSummary[];
  /** Enough of each curve's points to draw it. */
  readonly outlines: readonly (readonly Vertex[])[];
}

export interface ScatterProblem {
  readonly scene: Scene;
  readonly wavelength: number;
  /** Before any are added. */
  readonly unknowns: number;
}

const MIN_UNKNOWNS = 64;
const MIN_UNKNOWNS_A_CURVE = 8;
/** A large problem starts with looser factors, whose error is still far below that of its segments. */
const MANY_UNKNOWNS = 4096;
const LOOSE = { tol: 1e-4, solveTol: 1e-5 };
/** As a share of the view's width. */
const DRAWN_DETAIL = 1e-4;

export function composeScene(curve: string): Scene {
  if (curve === BLANK) throw new InputError('No curve has been drawn.');
  const files = curve.split(CURVE_SEPARATOR).filter(isReference).join(CURVE_SEPARATOR);
  const fromFiles = files ? obstacleOf(files) : undefined;
  const obstacle = obstacleOf(curve);
  const view = viewOf(obstacle, fromFiles);
  const { width, height } = boundsOf(obstacle);
  return {
    ...{ curve, obstacle, view },
    span: Math.max(width, height),
    curves: summariesOf(obstacle),
    outlines: obstacle.curves.map(({ vertices }) =>
      simplified(vertices, DRAWN_DETAIL * view.width).map((k) => vertices[k]),
    ),
  };
}

/** The experiment whose kernel has so many graded segments. */
export function experimentOf({ scene, wavelength, unknowns }: ScatterProblem, n: number): Experiment {
  return {
    ...DEFAULTS,
    ...(unknowns > MANY_UNKNOWNS && n <= unknowns && LOOSE),
    kernel: 'scatter',
    curve: scene.curve,
    n,
    params: { ppw: Number(((n * wavelength) / scene.obstacle.length).toPrecision(14)), grading: 1 },
    preconditioner: 'triangular',
    until: 'solve',
  };
}

export function bytesFor(problem: ScatterProblem, n: number): number {
  return estimateCost(experimentOf(problem, n)).bytes;
}

/** It throws `InputError` where the unknowns would not fit in memory. */
export function problemOf(scene: Scene, settings: ScatterSettings, memoryLimit: number): ScatterProblem {
  const { obstacle, view } = scene;
  const { wavelength = usualWavelength(view), ppw = FIRST_PPW } = settings;
  const spans = gradedSpans(obstacle, wavelength, 1);
  // Half as many must still give a segment to each span.
  const half = Math.max(
    MIN_UNKNOWNS / 2,
    (MIN_UNKNOWNS_A_CURVE / 2) * obstacle.curves.length,
    spans.length,
    Math.ceil((ppw * weightOf(spans)) / 2 - 1e-9),
  );
  const problem = { scene, wavelength, unknowns: 2 * half };
  if (bytesFor(problem, problem.unknowns) <= memoryLimit) return problem;
  const waves = obstacle.length / wavelength;
  const [corners, remedy] =
    weightOf(spans) > 2 * waves
      ? [` and has ${spans.length - 1} corners`, 'Smooth the curve, or lower ppw']
      : ['', 'Lengthen the wavelength, or shorten the curve'];
  throw new InputError(
    `The curve is ${waves.toPrecision(3)} wavelengths long${corners}, which takes ${problem.unknowns.toPrecision(3)} unknowns. They do not fit in ${formatBytes(memoryLimit)}. ${remedy}.`,
  );
}
