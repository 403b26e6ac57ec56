// Li, Yang, Martin, Ho and Ying, Butterfly factorization (2015). Rows hold n, r, εₐ, T_Factor and Tₐ.
import {
  APPLY_COLUMN,
  BUILD_COLUMN,
  ERROR_COLUMN,
  experimentWith,
  type PaperTable,
  type TableOfPaper,
} from './table';

const DEPTH_NOTE =
  'The paper’s text has √N middle boxes a side, but its errors need 2√N, which is used here. At that depth small matrices barely compress.';

function bfTable({ settings, notes = [], ...table }: TableOfPaper): PaperTable {
  return {
    ...table,
    paper: 'Li, Yang, Martin, Ho and Ying, Butterfly factorization (2015)',
    notes: [DEPTH_NOTE, ...notes],
    setting: 'rank',
    columns: [ERROR_COLUMN, BUILD_COLUMN, APPLY_COLUMN],
    request: (n, rank) => ({ kind: 'run', settings: experimentWith({ ...settings, n, rank }) }),
  };
}

export const BF_TABLES = {
  'bf-2': bfTable({
    settings: { kernel: 'fio', method: 'bf-sampling' },
    title: 'BF Table 2',
    description: 'The FIO, from sampled entries.',
    rows: [
      [1024, 4, 2.49e-5, 0.292, 0.0301],
      [4096, 4, 4.69e-5, 1.62, 0.0416],
      [16384, 4, 5.77e-5, 12.2, 0.184],
      [65536, 4, 6.46e-5, 81, 1.02],
      [262144, 4, 7.13e-5, 424, 4.75],
      [1024, 6, 1.57e-8, 0.181, 0.012],
      [4096, 6, 3.64e-8, 1.55, 0.0642],
      [16384, 6, 6.4e-8, 12.5, 0.301],
      [65536, 6, 6.53e-8, 90.4, 1.77],
      [262144, 6, 6.85e-8, 545, 8.62],
      [1024, 8, 5.48e-12, 0.183, 0.0163],
      [4096, 8, 1.05e-11, 1.98, 0.0872],
      [16384, 8, 2.09e-11, 14.1, 0.528],
      [65536, 8, 2.62e-11, 117, 2.71],
      [262144, 8, 4.13e-11, 650, 15.2],
    ],
  }),
  'bf-3': bfTable({
    settings: { kernel: 'hankel', method: 'bf-sampling' },
    title: 'BF Table 3',
    description: 'Sums of Hankel functions, from sampled entries.',
    rows: [
      [1024, 4, 2.35e-6, 0.878, 0.0106],
      [4096, 4, 5.66e-6, 5.02, 0.0283],
      [16384, 4, 6.86e-6, 30.4, 0.116],
      [65536, 4, 7.04e-6, 201, 0.638],
      [1024, 6, 2.02e-8, 0.431, 9.69e-3],
      [4096, 6, 4.47e-8, 6.61, 0.0452],
      [16384, 6, 5.95e-8, 41.9, 0.161],
      [65536, 6, 7.86e-8, 276, 1.01],
    ],
    notes: ['At rank 6 and up to N = 4096, the errors here are far lower than the paper’s.'],
  }),
  'bf-4': bfTable({
    settings: { kernel: 'fio-composed', method: 'bf-matvec' },
    title: 'BF Table 4',
    description: 'Two FIOs in a row, from products only.',
    rows: [
      [1024, 4, 0.014, 0.326, 4.74e-3],
      [4096, 4, 0.0196, 4.2, 0.0252],
      [16384, 4, 0.0234, 46.5, 0.115],
      [65536, 4, 0.0218, 433, 0.679],
      [1024, 8, 6.62e-5, 0.365, 8.25e-3],
      [4096, 8, 8.67e-5, 4.94, 0.0599],
      [16384, 8, 1.43e-4, 62.3, 0.347],
      [65536, 8, 1.51e-4, 691, 1.76],
      [1024, 12, 1.64e-8, 0.479, 0.0148],
      [4096, 12, 1.05e-7, 6.35, 0.112],
      [16384, 12, 2.55e-7, 75.8, 0.764],
      [65536, 12, 2.69e-7, 763, 4.39],
    ],
    notes: ['The paper measures its error against fast products; here it is against direct sums.'],
  }),
};
