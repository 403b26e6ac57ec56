// Candès, Demanet and Ying, A fast butterfly algorithm for the computation of Fourier integral operators (2009).

import { withinFactor } from './marks';
import {
  APPLY_COLUMN,
  ERROR_COLUMN,
  experimentWith,
  type PaperTable,
  type TableColumn,
  type TableOfPaper,
} from './table';

const COLUMNS: readonly TableColumn[] = [
  { ...ERROR_COLUMN, rule: withinFactor(2) },
  APPLY_COLUMN,
  {
    key: 'speedUp',
    heading: 'Direct / butterfly',
    format: 'ratio',
    measure: ({ factorization, baselines }) =>
      factorization && baselines && baselines.directSeconds / factorization.applySeconds,
  },
];

/** Rows hold n, q, εₐ, Tₐ and T_d/Tₐ. */
function cdyTable({ settings, notes = [], ...table }: TableOfPaper): PaperTable {
  return {
    ...table,
    paper:
      'Candès, Demanet and Ying, A fast butterfly algorithm for the computation of Fourier integral operators (2009)',
    notes: [
      'As printed, with square boxes in radius and angle, the algorithm has errors near 0.4. Here each polar coordinate is refined in step with how fast the phase bends along it.',
      ...notes,
      'The direct sum here is vectorized and timed on some of the rows, so it is far harder to beat than the paper’s.',
    ],
    setting: 'order',
    columns: COLUMNS,
    request: (n, order) => ({
      kind: 'run',
      settings: experimentWith({ ...settings, method: 'matrix-free', n, order }),
      baselines: true,
    }),
  };
}

export const CDY_TABLES = {
  'cdy-1': cdyTable({
    settings: { kernel: 'ellipse2d', params: { s: 3 } },
    title: 'CDY Table 1',
    description: 'Large ellipses, by the butterfly algorithm in polar coordinates.',
    dimension: 2,
    rows: [
      [256, 5, 1.26e-2, 61.1, 5.24],
      [512, 5, 1.56e-2, 291, 19.2],
      [1024, 5, 1.26e-2, 1480, 63.7],
      [2048, 5, 1.75e-2, 6570, 232],
      [4096, 5, 1.75e-2, 31300, 774],
      [256, 7, 7.57e-4, 118, 2.76],
      [512, 7, 6.68e-4, 554, 9.87],
      [1024, 7, 6.45e-4, 2760, 34.4],
      [2048, 7, 8.39e-4, 12300, 119],
      [4096, 7, 8.18e-4, 58000, 399],
      [256, 9, 3.15e-5, 246, 1.26],
      [512, 9, 3.14e-5, 1030, 5.06],
      [1024, 9, 3.45e-5, 4950, 19.1],
      [2048, 9, 4.01e-5, 22100, 67.1],
      [4096, 9, 4.21e-5, 102000, 218],
      [256, 11, 7.34e-7, 466, 0.659],
      [512, 11, 7.5e-7, 1690, 2.68],
      [1024, 11, 5.23e-7, 8330, 11.4],
      [2048, 11, 5.26e-7, 34800, 42.7],
    ],
  }),
  'cdy-2': cdyTable({
    settings: { kernel: 'circle2d' },
    title: 'CDY Table 2',
    description: 'Circles, with two branches and separated amplitudes.',
    dimension: 2,
    rows: [
      [256, 5, 1.48e-2, 139, 23.1],
      [512, 5, 1.62e-2, 725, 71.7],
      [1024, 5, 1.9e-2, 3450, 242],
      [256, 7, 4.71e-4, 269, 11.9],
      [512, 7, 7.3e-4, 1380, 37.8],
      [1024, 7, 6.35e-4, 6430, 130],
      [256, 9, 1.59e-5, 523, 6.12],
      [512, 9, 2.97e-5, 2490, 20.8],
      [1024, 9, 1.75e-5, 11500, 72.5],
      [256, 11, 8.03e-7, 1040, 3.06],
      [512, 11, 9.38e-7, 4100, 12.4],
      [1024, 11, 8.01e-7, 18400, 45.7],
    ],
    notes: [
      'The amplitudes are separated to a tenth of the error of interpolation, where the paper always takes 10⁻⁷.',
    ],
  }),
  'cdy-3': cdyTable({
    settings: { kernel: 'sphere3d' },
    title: 'CDY Table 3',
    description: 'Spheres, in three dimensions.',
    dimension: 3,
    rows: [
      [64, 7, 3.32e-3, 1790, 4.1],
      [128, 7, 4.06e-3, 15800, 30.2],
      [256, 7, 3.96e-3, 144000, 206],
    ],
  }),
};
