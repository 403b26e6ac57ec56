// What the page can ask about a finished run. The answers follow the pixels in size, not N.

import type { Butterfly } from '../butterfly/butterfly';
import type { Pair } from '../butterfly/wiring';
import { InputError } from '../errors';
import { exportFactors } from '../formats/factors';
import type { Window } from '../linalg/window';
import { censusOf, skeletonOf, tileOf, type FactorCensus, type Tile } from '../pictures/factor-entries';
import { errorShades, multiplyLinks, type PartialProduct } from '../pictures/products';
import type { Shades } from '../pictures/shades';
import type { Experiment } from './experiment';
import type { Factorization } from './factorize';

/** A run's results, each computed again if it is no longer held and is cheap. */
export interface Held {
  readonly experiment: Experiment;
  readonly factorization: () => Factorization;
}

function butterflyOf({ factorization }: Held): Butterfly {
  const { butterfly } = factorization();
  if (!butterfly) throw new InputError('This method stores no factors.');
  return butterfly;
}

/** A matrix-free product costs about as much as this many multiplications for each coefficient that it holds. */
const MATRIX_FREE_WORK = 200;

export const QUESTIONS = {
  factors: (held: Held, _: object): Uint8Array => exportFactors(butterflyOf(held)),
  census: (held: Held, _: object): FactorCensus[] => butterflyOf(held).links.map(censusOf),
  tile: (held: Held, asked: { factor: number; window: Window }): Tile =>
    tileOf(butterflyOf(held).links[asked.factor], asked.window),
  skeleton: (held: Held, pair: Pair): number[] | undefined => skeletonOf(butterflyOf(held), pair),
  product: (held: Held, { first, last }: { first: number; last: number }): PartialProduct =>
    multiplyLinks(butterflyOf(held), first, last),
  error: (held: Held, _: object): Shades => {
    const { spec, operator, butterfly, summary } = held.factorization();
    return errorShades(spec, operator, summary.storedEntries * (butterfly ? 1 : MATRIX_FREE_WORK));
  },
};

export type QuestionName = keyof typeof QUESTIONS;
export type Details<Name extends QuestionName> = Parameters<(typeof QUESTIONS)[Name]>[1];
export type Reply<Name extends QuestionName> = ReturnType<(typeof QUESTIONS)[Name]>;

export interface Question {
  readonly name: QuestionName;
  readonly details: unknown;
}
