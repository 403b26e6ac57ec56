// Li and Yang, Interpolative butterfly factorization (2017).
import { withinFactor, withinPercent } from './marks';
import {
  APPLY_COLUMN,
  BUILD_COLUMN,
  ERROR_COLUMN,
  experimentWith,
  type PaperTable,
  type TableColumn,
} from './table';

const IBF_PAPER = 'Li and Yang, Interpolative butterfly factorization (2017)';

const COMPRESSION_COLUMN: TableColumn = {
  key: 'compressionRatio',
  heading: 'Compression',
  format: 'ratio',
  measure: ({ factorization }) => factorization?.compressionRatio,
  rule: withinPercent(15, 'higher'),
};

const COUNTER_NOTE =
  'The published compression ratios come from a counter that skips some blocks. Counting all of them, the authors’ code gives 1.44 for both orders of the nonuniform transform at N = 4096, and 2.66 and 2.04 for the FIO.';

/** Rows hold n, the order, the error, R_comp, T_Factor and T_app. */
function ibfTable(kernel: string, table: Pick<PaperTable, 'title' | 'description' | 'rows'>): PaperTable {
  return {
    ...table,
    paper: IBF_PAPER,
    notes: [COUNTER_NOTE],
    setting: 'order',
    columns: [ERROR_COLUMN, COMPRESSION_COLUMN, BUILD_COLUMN, APPLY_COLUMN],
    request: (n, order) => ({ kind: 'run', settings: experimentWith({ kernel, method: 'ibf', n, order }) }),
  };
}

const FFT_OPERATIONS = 34 / 9;

const nufftComparison: PaperTable = {
  paper: IBF_PAPER,
  title: 'IBF Table 2',
  description: 'The nonuniform Fourier transform, against a gridding NUFFT that is at least as accurate.',
  notes: [
    'Operations are stored entries over the (34/9)·N·log₂N of an FFT, which is how the paper’s column works out.',
    'The paper times MATLAB against Fortran. Here the butterfly runs on every thread with SIMD, and the gridding in plain JavaScript on one thread, so neither ratio is a verdict on the algorithms.',
  ],
  setting: 'order',
  columns: [
    ERROR_COLUMN,
    {
      key: 'operations',
      heading: 'Operations / FFT',
      format: 'ratio',
      measure: ({ factorization: built }) =>
        built && built.storedEntries / (FFT_OPERATIONS * built.cols * Math.log2(built.cols)),
      rule: withinPercent(25, 'lower'),
    },
    {
      key: 'nufftSeconds',
      heading: 'NUFFT',
      format: 'seconds',
      measure: ({ baselines }) => baselines?.gridding?.seconds,
    },
    {
      key: 'applyOverNufft',
      heading: 'Apply / NUFFT',
      format: 'ratio',
      measure: ({ factorization, baselines }) =>
        factorization && baselines?.gridding && factorization.applySeconds / baselines.gridding.seconds,
    },
  ],
  rows: [
    [256, 6, 4.35e-4, 6.64, 2.25e-4, 3.11],
    [1024, 6, 7.8e-4, 7.82, 6.17e-4, 2.88],
    [4096, 6, 8.89e-4, 8.65, 2.57e-3, 2.95],
    [16384, 6, 1.09e-3, 9.24, 9.88e-3, 3.7],
    [65536, 6, 1.12e-3, 9.71, 0.0413, 4.07],
    [262144, 6, 1.2e-3, 10.1, 0.18, 4.25],
    [1048576, 6, 1.18e-3, 10.4, 0.774, 4.6],
    [256, 10, 3.57e-8, 14.1, 2.18e-4, 3.97],
    [1024, 10, 5.09e-8, 19.3, 6.34e-4, 5.65],
    [4096, 10, 1.02e-7, 22.3, 2.59e-3, 5.97],
    [16384, 10, 1.13e-7, 24.4, 0.01, 7.57],
    [65536, 10, 1.27e-7, 25.7, 0.0411, 8.18],
    [262144, 10, 1.34e-7, 26.6, 0.174, 9.01],
    [1048576, 10, 1.43e-7, 27.4, 0.745, 19.3],
  ],
  request: (n, order) => ({
    kind: 'run',
    settings: experimentWith({ kernel: 'nufft', method: 'ibf', n, order }),
    baselines: true,
  }),
};

export const IBF_TABLES = {
  'ibf-1': ibfTable('nufft', {
    title: 'IBF Table 1',
    description: 'The Fourier transform of samples at random points.',
    rows: [
      [256, 6, 4.35e-4, 1.33, 0.0149, 6.99e-4],
      [1024, 6, 7.8e-4, 1.38, 0.0947, 1.78e-3],
      [4096, 6, 8.89e-4, 1.4, 0.52, 7.58e-3],
      [16384, 6, 1.09e-3, 1.42, 2.66, 0.0366],
      [65536, 6, 1.12e-3, 1.42, 13.1, 0.168],
      [262144, 6, 1.2e-3, 1.43, 61.6, 0.763],
      [1048576, 6, 1.18e-3, 1.43, 266, 3.56],
      [256, 10, 3.57e-8, 1.5, 0.0156, 8.67e-4],
      [1024, 10, 5.09e-8, 1.44, 0.104, 3.58e-3],
      [4096, 10, 1.02e-7, 1.46, 0.576, 0.0155],
      [16384, 10, 1.13e-7, 1.49, 2.95, 0.0759],
      [65536, 10, 1.27e-7, 1.53, 14.5, 0.336],
      [262144, 10, 1.34e-7, 1.55, 68.6, 1.57],
      [1048576, 10, 1.43e-7, 1.56, 299, 14.4],
    ],
  }),
  'ibf-2': nufftComparison,
  'ibf-3': ibfTable('fio', {
    title: 'IBF Table 3',
    description: 'The FIO, by interpolation and both sweeps.',
    rows: [
      [256, 7, 4.58e-3, 2.19, 0.0152, 8.26e-4],
      [1024, 7, 6.53e-3, 2.28, 0.0938, 1.78e-3],
      [4096, 7, 7.68e-3, 2.34, 0.505, 8.57e-3],
      [16384, 7, 8.22e-3, 2.38, 2.57, 0.0282],
      [65536, 7, 0.0104, 2.41, 12.5, 0.123],
      [262144, 7, 0.0105, 2.45, 59.1, 0.593],
      [1048576, 7, 0.0125, 2.5, 259, 2.39],
      [256, 10, 1.87e-5, 1.82, 0.016, 9.81e-4],
      [1024, 10, 9.47e-6, 1.87, 0.0999, 3.08e-3],
      [4096, 10, 1.03e-5, 2, 0.548, 0.0119],
      [16384, 10, 1.09e-5, 2.07, 2.8, 0.0576],
      [65536, 10, 1.29e-5, 2.14, 13.7, 0.309],
      [262144, 10, 1.37e-5, 2.18, 64.5, 1.13],
      [1048576, 10, 1.7e-5, 2.2, 287, 5.03],
    ],
  }),
  'ibf-4': {
    paper: IBF_PAPER,
    title: 'IBF Table 4',
    description: 'Small ellipses, by the multiscale factorization.',
    dimension: 2,
    notes: [
      'At 32² the factors are larger than the dense matrix. Boxes that are empty count neither before nor after sweeping.',
    ],
    setting: 'order',
    columns: [{ ...ERROR_COLUMN, rule: withinFactor(2) }, COMPRESSION_COLUMN, BUILD_COLUMN, APPLY_COLUMN],
    rows: [
      [32, 6, 2.52e-3, 2.45, 0.0763, 7.52e-3],
      [64, 6, 4.13e-3, 2.47, 0.4, 0.0371],
      [128, 6, 3.11e-3, 2.41, 2.19, 0.265],
      [256, 6, 0.0171, 3.08, 19.1, 1.19],
      [512, 6, 0.0532, 3.35, 95.8, 5.59],
      [32, 9, 5.58e-6, 3.79, 0.177, 0.0117],
      [64, 9, 7.21e-6, 2.96, 1.07, 0.0768],
      [128, 9, 6.98e-6, 2.66, 5.55, 0.612],
      [256, 9, 8.37e-6, 3.16, 63.4, 8.48],
      [512, 9, 1.23e-5, 2.95, 311, 52.5],
    ],
    request: (n, order) => ({
      kind: 'run',
      settings: experimentWith({ kernel: 'ellipse2d', params: { s: 32 }, method: 'mibf', n, order }),
    }),
  } satisfies PaperTable,
};
