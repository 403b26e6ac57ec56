// The entries of a race.
import { PRECONDITIONER_IDS, type PreconditionerId } from './registry';

/** A preconditioner's id, or inverse:TOL for Ġ at a tolerance of its own. */
export type Contender = string;

export const USUAL_RACE = 'inverse:1e-3,inverse:1e-6,cg,jacobi,block-jacobi,banded,circulant,gmres';
export const RACE_ON_CURVES = 'triangular,gmres,block-jacobi,inverse:1e-3,cg';
export const MAX_CONTENDERS = 12;

export function preconditionerOf(contender: Contender): PreconditionerId {
  return contender.split(':')[0] as PreconditionerId;
}

export function statedTolerance(contender: Contender): number | undefined {
  return contender.startsWith('inverse:') ? Number(contender.slice('inverse:'.length)) : undefined;
}

const isTolerance = (value = 0): boolean => value > 0 && value < 1;

export function isRace(list: string): boolean {
  const isContender = (contender: Contender): boolean =>
    PRECONDITIONER_IDS.some((name) => name === contender) || isTolerance(statedTolerance(contender));
  return list.split(',').length <= MAX_CONTENDERS && list.split(',').every(isContender);
}
