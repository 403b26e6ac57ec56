// An equation between pictures of matrices: what each step of a worked example shows.

import type { ComplexArray } from '../../../../../src/core/linalg/matrix';
import type { Window } from '../../../../../src/core/linalg/window';
import { phaseShades, type Shades } from '../../../../../src/core/pictures/shades';

/** An outlined part of a matrix. */
export interface Mark extends Window {
  readonly label?: string;
  /** The name by which prose lights it. */
  readonly part?: string;
}

/** Some neighbouring rows or columns, named beside the matrix. */
export interface Span {
  readonly first: number;
  readonly count: number;
  readonly label: string;
  /** Whose colour it takes, where an adjoint has put it on the other side. */
  readonly side?: 'row' | 'col';
}

export interface Operand {
  readonly name: string;
  readonly picture: Shades;
  /** Under the picture. */
  readonly note: string;
  /** The room that it takes, in entries. A thin matrix may be stretched. */
  readonly height: number;
  readonly width: number;
  readonly marks?: readonly Mark[];
  readonly rowSpans?: readonly Span[];
  readonly colSpans?: readonly Span[];
}

/** Matrices, and the signs between them. */
export type Equation = readonly (Operand | string)[];

export interface WorkedStep {
  readonly equation: Equation;
  /** What was measured, for the figure's note and for prose to quote. */
  readonly readings: Readonly<Record<string, number>>;
}

/** Entries of very different sizes share a picture, and the small ones must not pass for zeros. */
const FAINTEST = 0.55;

/** By default it is drawn by its phases, in true proportion, with its shape as the note. */
export function operand(name: string, a: ComplexArray, more: Partial<Operand> = {}): Operand {
  return {
    name,
    picture: more.picture ?? phaseShades(a, FAINTEST),
    note: `${a.rows} × ${a.cols}`,
    height: a.rows,
    width: a.cols,
    ...more,
  };
}

export function operandsOf(equation: Equation): Operand[] {
  return equation.filter((term) => typeof term !== 'string');
}
