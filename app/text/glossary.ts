export interface Definition {
  /** The symbol, where the term has one. */
  readonly tex?: string;
  readonly meaning: string;
}

export const GLOSSARY = {
  K: {
    tex: 'K',
    meaning: 'The kernel matrix: one row for each output point, one column for each input point.',
  },
  N: { tex: 'N', meaning: 'The number of rows and of columns. Stored densely, K has N² entries.' },
  n: {
    tex: 'n',
    meaning:
      'Points along each axis. The matrix has N = n² rows and columns in two dimensions, and n³ in three.',
  },
  Kdot: { tex: '\\dot K', meaning: 'The butterfly factorization of K: a product of a few sparse factors.' },
  normal: {
    tex: '\\dot K^* \\dot K',
    meaning: 'The normal matrix. It is Hermitian and nearly banded, so it is far easier to invert than K.',
  },
  Gdot: {
    tex: '\\dot G',
    meaning: 'The approximate inverse of the normal matrix. Ġ K̇* approximates the inverse of K.',
  },
  es: {
    tex: 'e_s',
    meaning: 'The error of the approximate inverse: the spectral norm of I − Ġ K̇* K, estimated to about 1%.',
  },
  error: { meaning: '‖K̇g − Kg‖ / ‖Kg‖ for white noise g, against direct sums on 256 sampled rows.' },
  compression: { meaning: 'Entries in the preliminary factorization, divided by entries after sweeping.' },
  memory: {
    meaning: 'All that a product needs, indices included, beside the 16·N² bytes of the dense matrix.',
  },
  rank: { meaning: 'How many columns it takes to reproduce a block to within the tolerance.' },
  hodlr: {
    meaning:
      'Hierarchically off-diagonal low rank: halve the matrix again and again, and every block off the diagonal has low rank.',
  },
  cg: {
    meaning:
      'Conjugate gradients, here on the normal equations K̇*K̇ f = K̇*u. Each iteration takes one product with K̇ and one with K̇*.',
  },
  products: { meaning: 'How many times the set-up multiplied a vector by K̇*K̇.' },
  residual: {
    meaning:
      'How far the solution is from satisfying the equations, relative to their right-hand side, and recomputed at the end. CG works on K̇*K̇ f = K̇*u, and GMRES on K̇ f = u.',
  },
  kappa: {
    tex: '\\kappa',
    meaning:
      'The condition number of the preconditioned K̇*K̇: its largest eigenvalue over its smallest. From Ritz values it is a lower bound.',
  },
  ritz: {
    meaning:
      'Estimates of eigenvalues that come free with CG, one more for each iteration. The outermost settle first.',
  },
  skeleton: {
    meaning:
      'The few points of a node through which it meets the rest of the matrix. All its other points are eliminated.',
  },
} as const satisfies Record<string, Definition>;

export type TermId = keyof typeof GLOSSARY;

/** The factors of a butterfly, by their letters. */
export const FACTOR_ROLES: Readonly<Record<string, string>> = {
  K: 'The dense kernel matrix.',
  U: 'Expands each row leaf’s coefficients onto its points.',
  G: 'Splits the row boxes and merges the column boxes, on the row side.',
  M: 'Turns each pair’s coefficients from the column side to the row side.',
  H: 'Splits the row boxes and merges the column boxes, on the column side.',
  V: 'Condenses each column leaf’s points into coefficients.',
  C: 'Carries the lower ranks along the row side.',
  R: 'Carries the lower ranks along the column side.',
};
