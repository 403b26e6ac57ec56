import { multiply } from '../linalg/arithmetic';
import { planFft } from '../linalg/fft';
import { blank, copyInto } from '../linalg/matrix';
import { compose, type LinearOperator, operatorOf, permutation, scaledBy } from '../linalg/operator';
import { scoped } from '../simd/scratch';
import { indexRange } from '../trees/points';
import { fio } from './fio';
import { creatorOf, defineKernel, type KernelDefinition } from './kernel';

/** F(ξ, x) = exp(−2πi xξ)/n on the catalogue's grids. */
function fourierCoefficients(n: number): LinearOperator {
  const fft = planFft(n);
  const centred = permutation(Int32Array.from({ length: n }, (_, j) => (j + Math.ceil(n / 2)) % n));
  const transform = operatorOf(
    n,
    n,
    (x, y) => fft(copyInto(y, x), -1),
    (x, y) => fft(copyInto(y, x), 1),
  );
  return scaledBy(1 / n, compose(centred, transform));
}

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
  const middle = fourierCoefficients(spec.n);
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
