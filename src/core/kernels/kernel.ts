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

export interface Kernel {
  readonly rows: PointSet;
  readonly cols: PointSet;
  readonly oscillation: Oscillation;
}

export interface Parameter {
  readonly label: string;
  readonly description: string;
  readonly default: number;
  readonly min: number;
  readonly max: number;
  readonly logarithmic?: boolean;
}

/** All that a thread needs to make its own copy of a kernel. */
export interface KernelSpec {
  readonly id: string;
  readonly n: number;
  readonly params: Readonly<Record<string, number>>;
  readonly seed: number;
}

export interface KernelDefinition {
  readonly title: string;
  readonly description: string;
  /** Lines of TeX. */
  readonly formula: readonly string[];
  /** What the rows and the columns stand for. */
  readonly variables: readonly [row: string, col: string];
  readonly parameters: Readonly<Record<string, Parameter>>;
  readonly create: (spec: KernelSpec) => Kernel;
}
