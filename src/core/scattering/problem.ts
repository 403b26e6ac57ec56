// From the settings of a scattering problem to its curves, its unknowns and the experiment that factorizes its matrix.
import { InputError } from '../errors';
import { encloses, type Obstacle, obstacleOf } from '../kernels/curves';
import { isReference } from '../kernels/files';
import { CURVE_SEPARATOR, USUAL_CURVE, type Vertex } from '../kernels/named-curves';
import { type Segments, segmentsOf } from '../kernels/segments';
import { DEFAULTS, type Experiment } from '../settings/experiment';
import { estimateCost } from '../settings/limits';
import { formatBytes } from '../units';
import { SCATTER_DEFAULTS, type ScatterSettings } from './settings';
import { type FieldView, viewOf } from './view';

export interface Scene {
  readonly curve: string;
  readonly obstacle: Obstacle;
  readonly view: FieldView;
}

export interface ScatterProblem {
  readonly wavelength: number;
  readonly segments: Segments;
  /** The weight of the second equation on closed curves. */
  readonly combined: number;
  readonly experiment: Experiment;
}

const USUAL_WAVES_IN_VIEW = 24;
const MIN_UNKNOWNS = 64;
const MIN_UNKNOWNS_A_CURVE = 8;
/** Enough to damp a resonance. More would only add the larger error of the second equation. */
const COMBINED = 0.3;

export function sceneOf(curve = USUAL_CURVE): Scene {
  const obstacle = obstacleOf(curve);
  const files = curve.split(CURVE_SEPARATOR).filter(isReference).join(CURVE_SEPARATOR);
  return {
    curve,
    obstacle,
    view: viewOf(obstacle, files === curve ? obstacle : files ? obstacleOf(files) : undefined),
  };
}

/** With a source inside, the resonances are real ones, and the field there is not zero as the second equation supposes. */
export function isEnclosed({ obstacle }: Scene, source: ScatterSettings['source']): boolean {
  return source !== undefined && obstacle.curves.some((curve) => encloses(curve, source as Vertex));
}

/** It throws `InputError` where the unknowns would not fit in memory. */
export function problemOf(scene: Scene, settings: ScatterSettings, memoryLimit: number): ScatterProblem {
  const { curve, obstacle, view } = scene;
  const {
    wavelength = Number((view.width / USUAL_WAVES_IN_VIEW).toPrecision(2)),
    ppw = SCATTER_DEFAULTS.ppw,
    source,
  } = settings;
  const waves = obstacle.length / wavelength;
  const n = Math.max(
    MIN_UNKNOWNS,
    MIN_UNKNOWNS_A_CURVE * obstacle.curves.length,
    Math.ceil(ppw * waves - 1e-9),
  );
  const hasInside = obstacle.curves.some(({ winding }) => winding !== 0) && !isEnclosed(scene, source);
  // Nothing resonates inside a curve that is shorter than two wavelengths.
  const combined = hasInside && waves > 2 ? COMBINED : 0;
  const params = { ppw: n / waves, combined };
  const experiment: Experiment = {
    ...DEFAULTS,
    kernel: 'scatter',
    curve,
    n,
    params,
    preconditioner: 'triangular',
    until: 'solve',
  };
  const { bytes } = estimateCost(experiment);
  if (!(bytes <= memoryLimit))
    throw new InputError(
      `The curve is ${waves.toPrecision(3)} wavelengths long, which takes ${n.toPrecision(3)} unknowns. They do not fit in ${formatBytes(memoryLimit)}. Lengthen the wavelength, or shorten the curve.`,
    );
  return { wavelength, segments: segmentsOf(obstacle, n), combined, experiment };
}
