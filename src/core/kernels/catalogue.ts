import { fio } from './fio';
import { fioGauss } from './fio-gauss';
import { fourier } from './fourier';
import type { Kernel, KernelDefinition, KernelSpec } from './kernel';
import { nufft } from './nufft';

/** A kernel listed here appears in the page, the URL and the command line. */
export const KERNELS: Readonly<Record<string, KernelDefinition>> = {
  fourier,
  fio,
  'fio-gauss': fioGauss,
  nufft,
};

let latest: { spec: KernelSpec; key: string; kernel: Kernel } | undefined;

/** The kernel that a spec describes. Tasks ask for it block after block, so each thread keeps the last. */
export function kernelFor(spec: KernelSpec): Kernel {
  if (latest?.spec !== spec) {
    const key = JSON.stringify(spec);
    latest = { spec, key, kernel: latest?.key === key ? latest.kernel : KERNELS[spec.id].create(spec) };
  }
  return latest.kernel;
}
