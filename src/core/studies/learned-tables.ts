// Dao, Gu, Eichhorn, Rudra and Ré, Learning fast algorithms for linear transforms using butterfly factorizations (2019).

import type { Rivals } from '../learning/rivals';
import { TRANSFORMS } from '../learning/targets';
import { USUAL_TRAINING } from '../learning/training';
import { unlessBothBelow, withinFactor } from './marks';
import type { PaperTable, TableColumn } from './table';

/** Table 4: the RMSE at N = 8, 16, … 1024. */
const PAPERS_RMSE = {
  dft: [3.1e-6, 4.6e-6, 8.7e-6, 1e-5, 2e-5, 3.8e-5, 8e-5, 5.7e-5],
  dct: [4.4e-6, 1.1e-5, 8.6e-6, 1.2e-5, 2.1e-5, 1.9e-5, 3.1e-5, 7.3e-5],
  dst: [1.1e-6, 7.5e-6, 4.6e-5, 5.1e-5, 3e-5, 2.1e-5, 3.6e-5, 4.6e-5],
  convolution: [4e-6, 2.5e-5, 6.4e-5, 7.6e-5, 5.9e-5, 7.8e-5, 6.3e-5, 1.9e-2],
  hadamard: [8.8e-7, 7.8e-6, 1.3e-5, 3.9e-5, 3.5e-5, 4.5e-5, 6.1e-5, 3.6e-5],
  hartley: [3.4e-6, 9e-6, 1.1e-5, 1.3e-5, 3.6e-5, 4.3e-5, 4.5e-5, 3.6e-5],
  legendre: [3.4e-2, 2.9e-2, 2.4e-2, 1.4e-2, 7.9e-3, 4.5e-3, 2.6e-3, 1.6e-3],
  randn: [0.14, 0.16, 0.14, 0.11, 8.4e-2, 6.1e-2, 4.4e-2, 3.1e-2],
};
const IDS = Object.keys(PAPERS_RMSE) as (keyof typeof PAPERS_RMSE)[];

const rival = (key: keyof Rivals, heading: string): TableColumn => ({
  key: `${key}Rmse`,
  heading,
  quantity: 'RMSE',
  format: 'error',
  measure: ({ rivals }) => rivals?.[key].rmse,
});

export const LEARNED_TABLES: Record<string, PaperTable> = {
  'learned-4': {
    paper:
      'Dao, Gu, Eichhorn, Rudra and Ré, Learning fast algorithms for linear transforms using butterfly factorizations (2019)',
    title: 'Learned Table 4',
    description:
      'Fast transforms recovered from their entries, with the baselines of its Figure 3. An RMSE is the root-mean-square error of the entries.',
    notes: [
      'The route here is auto. It finds the first six exactly, by algebra, where the paper uses Adam and stops at 10⁻⁴. Legendre and Randn have no such form and get one round of Adam.',
      'Mind the relative error: at N = 1024 the zero matrix has about the paper’s RMSE for Legendre and Randn.',
      'Each baseline gets as many multiplications as the butterfly. Up to N = 16 that is about half of the matrix, or more.',
    ],
    setting: 'target',
    settingNames: IDS.map((id) => TRANSFORMS[id].title),
    mapped: [0, 2, 3, 4],
    usualMaxN: 64,
    columns: [
      {
        key: 'rmse',
        heading: 'Butterfly',
        quantity: 'RMSE',
        format: 'error',
        measure: ({ trained }) => trained?.rmse,
        rule: unlessBothBelow(1e-4, withinFactor(2)),
      },
      {
        key: 'relativeError',
        heading: 'Its relative error',
        format: 'error',
        measure: ({ trained }) => trained?.relativeError,
      },
      rival('sparse', 'Sparse'),
      rival('lowRank', 'Low rank'),
      rival('sparsePlusLowRank', 'Sparse + low rank'),
    ],
    rows: IDS.flatMap((id, setting) => PAPERS_RMSE[id].map((rmse, k) => [8 << k, setting, rmse])),
    request: (n, setting) => ({
      kind: 'train',
      settings: { ...USUAL_TRAINING, transform: IDS[setting], n },
    }),
  },
};
