import type { EntryFunction } from '../linalg/low-rank';
import type { Matrix } from '../linalg/matrix';
import type { LinearOperator } from '../linalg/operator';
import type { PointSet } from '../trees/points';

/** Fills `out`, column by column, with a real function of every row point and every column point. */
export type BlockFunction = (rowPoints: Float64Array, colPoints: Float64Array, out: Float64Array) => void;

/** a·exp(2πi Φ), defined between the points too, which is what interpolation needs. */
export interface Oscillation {
  /** Φ, in turns. */
  readonly phase: BlockFunction;
  /** 1 where absent. */
  readonly amplitude?: BlockFunction;
}

export interface Composition {
  readonly outer: KernelSpec;
  readonly middle: LinearOperator;
}

export interface Kernel {
  readonly rows: PointSet;
  readonly cols: PointSet;
  readonly entries: EntryFunction;
  readonly oscillation?: Oscillation;
  /** K = outer·middle·outer. An entry then costs a whole sum, so only pictures ask for any. */
  readonly composition?: Composition;
  /** A few rows say nothing of their neighbours, so sampling must take them all. */
  readonly rough?: boolean;
}

/** What a construction may ask of a kernel. Each allows all that the ones after it do. */
export const ACCESS = ['phase', 'entries', 'products'] as const;
export type Access = (typeof ACCESS)[number];

export interface Parameter {
  readonly label: string;
  readonly description: string;
  readonly default: number;
  readonly min: number;
  readonly max: number;
  readonly logarithmic?: boolean;
  /** It is set in a figure, and gets no slider. */
  readonly dragged?: boolean;
}

/** All that a thread needs to make its own copy of a kernel. */
export interface KernelSpec {
  readonly id: string;
  readonly n: number;
  readonly params: Readonly<Record<string, number>>;
  readonly seed: number;
  /** A dense matrix in the shared memory, which then is the kernel. */
  readonly matrix?: Matrix;
}

export interface KernelDefinition {
  readonly title: string;
  readonly description: string;
  /** Lines of TeX. */
  readonly formula: readonly string[];
  /** What the rows and the columns stand for. */
  readonly variables: readonly [row: string, col: string];
  readonly parameters: Readonly<Record<string, Parameter>>;
  readonly access: Access;
  /** Its ranks over those of `fio`, for estimates of cost. Infinity where blocks have full rank. */
  readonly relativeRank: number;
  readonly create: (spec: KernelSpec) => Kernel;
}
