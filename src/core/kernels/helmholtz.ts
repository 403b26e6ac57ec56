import type { EntryFunction } from '../linalg/low-rank';
import { blockOfWaves } from '../linalg/tensor';
import { spaceGrid } from '../trees/points';
import { defineKernel, type KernelDefinition } from './kernel';
import { debyeExpansion, hankelOfOrderZero, MIN_DEBYE_PHASE } from '../special/hankel-function';

const POINTS_PER_WAVELENGTH = 4;
const WAVINESS = 0.04;
/** A column's place on its curve, from the frequency that a typed formula gives it. */
const ALONG = '(xi + floor(n/2))/n';

function helmholtzEntries(n: number, gap: number): EntryFunction {
  const wavenumber = (2 * Math.PI * n) / POINTS_PER_WAVELENGTH;
  const heights = (offset: number, periods: number): Float64Array =>
    Float64Array.from({ length: n }, (_, i) => offset + WAVINESS * Math.sin((2 * Math.PI * periods * i) / n));
  const upper = heights(gap + 2 * WAVINESS, 1);
  const lower = heights(0, 1.5);

  return (rows, cols) =>
    blockOfWaves(rows.length, cols.length, ({ slow, turns }) => {
      for (let j = 0, k = 0; j < cols.length; j++) {
        for (let i = 0; i < rows.length; i++, k++) {
          const x =
            wavenumber * Math.sqrt(((rows[i] - cols[j]) / n) ** 2 + (upper[rows[i]] - lower[cols[j]]) ** 2);
          if (x >= MIN_DEBYE_PHASE) {
            turns[k] = debyeExpansion(0, x, x / (2 * Math.PI), slow, 2 * k);
          } else {
            slow.set(hankelOfOrderZero(x), 2 * k);
            turns[k] = 0;
          }
        }
      }
    });
}

export const helmholtz: KernelDefinition = {
  title: 'Radiation',
  description:
    'The field that sources on one wavy curve make on another, at four points a wavelength. It is singular: some sources do not radiate.',
  formula: ['K = H^{(1)}_0(\\kappa\\, |x - y|)', '\\kappa = \\pi N / 2'],
  typed: () => ({
    entry: `hankel1(0, pi n/2 * hypot(x - ${ALONG}, gap + ${WAVINESS} * (2 + sin(2pi x) - sin(3pi * ${ALONG}))))`,
  }),
  variables: ['x', 'y'],
  parameters: {
    gap: {
      label: 'Gap',
      description:
        'The clearance between the two curves, which are 1 long. The closer they are, the higher the ranks.',
      default: 0.5,
      min: 0.01,
      max: 10,
      logarithmic: true,
    },
  },
  access: 'entries',
  singular: true,
  relativeRank: 0.6,
  entryCost: 9,
};

defineKernel(helmholtz, ({ n, params }) => ({
  rows: spaceGrid(n),
  cols: spaceGrid(n),
  entries: helmholtzEntries(n, params.gap),
  typicalTurns: (n / POINTS_PER_WAVELENGTH) * Math.hypot(params.gap + 2 * WAVINESS, 0.4),
}));
