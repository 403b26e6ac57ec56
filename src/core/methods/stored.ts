import { type Butterfly, storedBytes, storedEntries, sumOperator } from '../butterfly/butterfly';
import type { Built } from './method';

/** Stored factors, as the sum of some butterflies. */
export function sumOfTerms(...terms: Butterfly[]): Built {
  const { rowTree, colTree } = terms[terms.length - 1];
  const total = (measure: (term: Butterfly) => number): number =>
    terms.reduce((sum, term) => sum + measure(term), 0);
  return {
    terms,
    rowTree,
    colTree,
    operator: sumOperator(terms),
    storedEntries: total(storedEntries),
    bytes: total(storedBytes),
  };
}
