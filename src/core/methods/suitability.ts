// Which methods can serve a kernel.
import { definitionOf, dimensionOf, KERNELS, type Source } from '../kernels/catalogue';
import { type Access, ACCESS } from '../kernels/kernel';
import { METHOD_IDS, type MethodId, METHODS } from './registry';

const NEEDS: Record<Access, string> = {
  phase: 'a formula for the phase',
  entries: 'entries',
  products: 'products',
};

/** Why a method cannot serve a kernel, if it cannot. */
export function whyUnsuitable(method: MethodId, source: Source): string | undefined {
  const { needs, whyNotOnALine } = METHODS[method];
  const { access } = definitionOf(source);
  if (whyNotOnALine && dimensionOf(source) === 1)
    return `${method} needs two or three dimensions: ${whyNotOnALine}`;
  if (ACCESS.indexOf(access) <= ACCESS.indexOf(needs)) return undefined;
  return `${method} needs ${NEEDS[needs]}, and ${Object.hasOwn(KERNELS, source.kernel) ? source.kernel : 'this kernel'} is known only by its ${access}.`;
}

export function methodsFor(source: Source): (typeof METHOD_IDS)[number][] {
  return METHOD_IDS.filter((method) => !whyUnsuitable(method, source));
}
