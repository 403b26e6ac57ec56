// What the page can ask about a finished run. The answers follow the pixels in size, not N.

import { type Butterfly, butterflyOperator } from '../../butterfly/butterfly';
import type { Pair } from '../../butterfly/wiring';
import { InputError } from '../../errors';
import type { FactorsFormat } from '../../formats/factors';
import type { KernelSpec } from '../../kernels/kernel';
import type { Window } from '../../linalg/window';
import { measureThroughput } from '../../pipeline/build/baselines';
import type { Emit, RunEvent, Throughput } from '../../pipeline/events';
import { exportFactors } from '../../pipeline/build/export-factors';
import type { Factorization } from '../../pipeline/build/factorize';
import { Pipeline, type RunRequest, type RunResult } from '../../pipeline/pipeline';
import { scoped } from '../../simd/scratch';
import { censusOf, type FactorCensus, skeletonOf, type Tile, tileOf } from './factor-entries';
import {
  blockAtPart,
  type BlockOutline,
  type LevelRanks,
  openBlock,
  outlineBlocks,
  ranksByLevel,
} from './hierarchy-blocks';
import { errorShades, multiplyLinks, type PartialProduct } from './products';
import type { Shades } from '../shades';

function termsOf({ terms }: Factorization): readonly Butterfly[] {
  if (terms.length === 0) throw new InputError('This method stores no factors.');
  return terms;
}

/** Of a hierarchy, the page may have opened any block. */
type Pictured = Factorization & Pick<Query, 'opened'>;

/** The term that is pictured. */
function butterflyOf(factors: Pictured): Butterfly {
  if (factors.opened) return blockAtPart(factors, factors.opened);
  return termsOf(factors).at(-1) as Butterfly;
}

/** A matrix-free product costs about as much as this many multiplications for each coefficient that it holds. */
const MATRIX_FREE_WORK = 200;

const QUERIES = {
  factors: (factors: Factorization, { format }: { format: FactorsFormat }): Uint8Array =>
    exportFactors(factors, format),
  throughput: (factors: Factorization, _: object): Throughput => measureThroughput(factors),

  hierarchy: (factors: Factorization, _: object): BlockOutline[] => outlineBlocks(factors),
  plainRanks: (factors: Factorization, _: object): LevelRanks[] => ranksByLevel(factors),
  block: (factors: Factorization, { part }: { part: number }): RunEvent[] => openBlock(factors, part),

  census: (factors: Factorization, _: object): FactorCensus[] => butterflyOf(factors).links.map(censusOf),
  tile: (factors: Factorization, asked: { factor: number; window: Window }): Tile =>
    tileOf(butterflyOf(factors).links[asked.factor], asked.window),
  skeleton: (factors: Factorization, pair: Pair): number[] | undefined =>
    skeletonOf(butterflyOf(factors), pair),
  product: (factors: Factorization, { first, last }: { first: number; last: number }): PartialProduct =>
    multiplyLinks(butterflyOf(factors), first, last),
  error: (factors: Factorization, pictured: KernelSpec): Shades => {
    const { spec, operator, terms, summary } = factors;
    const term = terms.length > 1 ? butterflyOf(factors) : undefined;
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
  readonly opened?: number;
}

/** In place of a run: something about the results of one. */
export interface QueryRequest extends RunRequest {
  readonly query: Query;
}

export function runOrQuery(pipeline: Pipeline, request: RunRequest | QueryRequest, emit: Emit): RunResult {
  if (!('query' in request)) return pipeline.run(request, emit);
  const { name, details, opened } = request.query;
  const factors = (): Pictured => ({ ...pipeline.factorsOf(request), opened });
  return { reply: scoped(() => QUERIES[name](factors(), details as never)) };
}
