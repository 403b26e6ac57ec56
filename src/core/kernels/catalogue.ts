import { fio } from './fio';
import { fioComposed } from './fio-composed';
import { fioGauss } from './fio-gauss';
import { fourier } from './fourier';
import { hankel } from './hankel';
import { helmholtz } from './helmholtz';
import type { Kernel, KernelDefinition, KernelSpec } from './kernel';
import { legendre } from './legendre';
import { matrixKernel } from './matrix';
import { nufft } from './nufft';
import { random } from './random';

/** A kernel listed here appears in the page, the URL and the command line. */
export const KERNELS: Readonly<Record<string, KernelDefinition>> = {
  fourier,
  fio,
  'fio-gauss': fioGauss,
  nufft,
  hankel,
  'fio-composed': fioComposed,
  legendre,
  helmholtz,
  random,
};

let latest: { spec: KernelSpec; key: string; kernel: Kernel } | undefined;

/** The kernel that a spec describes. Tasks ask for it block after block, so each thread keeps the last. */
export function kernelFor(spec: KernelSpec): Kernel {
  if (latest?.spec !== spec) {
    const key = JSON.stringify(spec);
    const create = (): Kernel => (spec.matrix ? matrixKernel(spec.matrix) : KERNELS[spec.id].create(spec));
    latest = { spec, key, kernel: latest?.key === key ? latest.kernel : create() };
  }
  return latest.kernel;
}
