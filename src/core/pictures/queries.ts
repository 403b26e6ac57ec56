// What the page can ask about a finished run. The answers follow the pixels in size, not N.

import { butterflyOperator, type Butterfly } from '../butterfly/butterfly';
import type { Pair } from '../butterfly/wiring';
import { InputError } from '../errors';
import type { FactorsFormat } from '../formats/factors';
import type { KernelSpec } from '../kernels/kernel';
import type { Window } from '../linalg/window';
import { censusOf, skeletonOf, tileOf, type FactorCensus, type Tile } from './factor-entries';
import { errorShades, multiplyLinks, type PartialProduct } from './products';
import type { Shades } from './shades';
import { measureThroughput } from '../pipeline/baselines';
import type { Throughput } from '../pipeline/events';
import type { Experiment } from '../settings/experiment';
import { exportFactors, type Factorization } from '../pipeline/factorize';

/** A run's results, each computed again if it is no longer held and is cheap. */
export interface Held {
  readonly experiment: Experiment;
  readonly factorization: () => Factorization;
}

function termsOf({ factorization }: Held): readonly Butterfly[] {
  const { terms } = factorization();
  if (terms.length === 0) throw new InputError('This method stores no factors.');
  return terms;
}

/** The term that is pictured. */
function butterflyOf(held: Held): Butterfly {
  return termsOf(held).at(-1) as Butterfly;
}

/** A matrix-free product costs about as much as this many multiplications for each coefficient that it holds. */
const MATRIX_FREE_WORK = 200;

export const QUERIES = {
  factors: (held: Held, { format }: { format: FactorsFormat }): Uint8Array =>
    exportFactors(held.factorization(), format),
  throughput: (held: Held, _: object): Throughput => measureThroughput(held.factorization()),

  census: (held: Held, _: object): FactorCensus[] => butterflyOf(held).links.map(censusOf),
  tile: (held: Held, asked: { factor: number; window: Window }): Tile =>
    tileOf(butterflyOf(held).links[asked.factor], asked.window),
  skeleton: (held: Held, pair: Pair): number[] | undefined => skeletonOf(butterflyOf(held), pair),
  product: (held: Held, { first, last }: { first: number; last: number }): PartialProduct =>
    multiplyLinks(butterflyOf(held), first, last),
  error: (held: Held, pictured: KernelSpec): Shades => {
    const { spec, operator, terms, summary } = held.factorization();
    const term = terms.length > 1 ? terms.at(-1) : undefined;
    return errorShades(
      term ? pictured : spec,
      term ? butterflyOperator(term) : operator,
      summary.storedEntries * (terms.length > 0 ? 1 : MATRIX_FREE_WORK),
    );
  },
};

export type QueryName = keyof typeof QUERIES;
export type Details<Name extends QueryName> = Parameters<(typeof QUERIES)[Name]>[1];
export type Reply<Name extends QueryName> = ReturnType<(typeof QUERIES)[Name]>;

export interface Query {
  readonly name: QueryName;
  readonly details: unknown;
}
