// What the page and the command line know of each preconditioner. setup.ts has the code that builds them.

export const PRECONDITIONERS = {
  inverse: { title: 'Ġ', description: 'The approximate inverse of K̇*K̇, by peeling and skeletonization.' },
  adjoint: { title: 'adjoint', description: 'Plain conjugate gradients on K̇*K̇.' },
  jacobi: {
    title: 'Jacobi',
    description: 'The diagonal of K̇*K̇. It evens out the amplitude along the columns.',
  },
  'block-jacobi': { title: 'block Jacobi', description: 'Diagonal blocks of K̇*K̇, 32 wide.' },
  banded: {
    title: 'banded',
    description: 'The 32 diagonals of K̇*K̇ on either side, tapered to stay positive definite.',
  },
  circulant: {
    title: 'circulant',
    description: 'The circulant nearest to K̇*K̇, after T. Chan. It evens out the rows.',
  },
  none: { title: 'none (GMRES)', description: 'GMRES on K̇ itself, whose eigenvalues surround zero.' },
} as const;

export type Preconditioner = keyof typeof PRECONDITIONERS;
export const PRECONDITIONER_IDS = Object.keys(PRECONDITIONERS) as Preconditioner[];

/** A preconditioner's name, or inverse:TOL for Ġ at a tolerance of its own. */
export type Contender = string;

export const USUAL_RACE = 'inverse:1e-3,inverse:1e-6,adjoint,jacobi,block-jacobi,banded,circulant,none';
export const MAX_CONTENDERS = 12;

export function preconditionerOf(contender: Contender): Preconditioner {
  return contender.split(':')[0] as Preconditioner;
}

export function ownTolerance(contender: Contender): number | undefined {
  return contender.startsWith('inverse:') ? Number(contender.slice('inverse:'.length)) : undefined;
}

const isTolerance = (value = 0): boolean => value > 0 && value < 1;

export function isRace(list: string): boolean {
  const isContender = (contender: Contender): boolean =>
    Object.hasOwn(PRECONDITIONERS, contender) || isTolerance(ownTolerance(contender));
  return list.split(',').length <= MAX_CONTENDERS && list.split(',').every(isContender);
}
