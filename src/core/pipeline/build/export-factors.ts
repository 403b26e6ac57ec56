import { InputError } from '../../errors';
import { listedCsr } from '../../formats/csr';
import { asOneProduct, type FactorsFormat, writeFactors } from '../../formats/factors';
import { finderOf } from '../../kernels/files';
import { unpackChain } from '../../linalg/sparse-chain';
import { type MethodId, METHODS } from '../../methods/registry';
import type { Factorization } from './factorize';

export function requireStoredFactors(method: MethodId): void {
  if (METHODS[method].storesNoFactors)
    throw new InputError(`${method} stores no factors, so there are none to export. Choose another method.`);
}

export function exportFactors({ spec, terms, summary }: Factorization, format: FactorsFormat): Uint8Array {
  requireStoredFactors(summary.method);
  if (!METHODS[summary.method].usesGivenFactors) return writeFactors(asOneProduct(terms), false, format);
  const { factors, realPart } = unpackChain(finderOf(spec.own?.factors ?? '')());
  return writeFactors(factors.map(listedCsr), realPart, format);
}
