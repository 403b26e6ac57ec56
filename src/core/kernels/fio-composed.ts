import { multiply } from '../linalg/arithmetic';
import { centredFourier } from '../linalg/fft';
import { blank } from '../linalg/matrix';
import { scaledBy } from '../linalg/operator';
import { scoped } from '../simd/scratch';
import { indexRange } from '../trees/points';
import { fio } from './fio';
import { creatorOf, defineKernel, type KernelDefinition } from './kernel';

export const fioComposed: KernelDefinition = {
  title: 'Waves twice over',
  description:
    'The FIO applied twice, with a Fourier transform between. No formula gives its entries; only its products are known.',
  formula: ['K = K_{\\mathrm{fio}}\\, F\\, K_{\\mathrm{fio}}', 'F = e^{-2\\pi i\\, x \\xi} / N'],
  variables: ['x', 'ξ'],
  parameters: {},
  access: 'products',
  relativeRank: 1.3,
  showcase: { n: 2048 },
};

defineKernel(fioComposed, (spec) => {
  const outer = { ...spec, id: 'fio' };
  const { rows, cols, entries } = creatorOf(fio)(outer);
  const middle = scaledBy(1 / spec.n, centredFourier(spec.n, 1));
  const all = indexRange(0, spec.n);
  return {
    rows,
    cols,
    composition: { outer, middle },
    costly: true,
    entries: (rowIndices, colIndices) => {
      const block = blank(rowIndices.length, colIndices.length);
      return scoped(() => multiply(entries(rowIndices, all), middle.apply(entries(all, colIndices)), block));
    },
  };
});
