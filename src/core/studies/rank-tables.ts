// Table 1 of Feliu-Fabà and Ying, Approximate inversion of discrete Fourier integral operators (2021).
import { INVERSE_PAPER } from './inverse-tables';
import type { PaperTable } from './table';

const RULES = ['weak', 'strong'] as const;

function rankTable(dimension: number, sizes: number[], tol: number, laws: string): PaperTable {
  const kernel = dimension === 1 ? 'fio' : 'ellipse2d';
  return {
    paper: INVERSE_PAPER,
    title: `Inverse Table 1, ${dimension}D`,
    description: `Ranks of blocks of K*K and KK*, for ${dimension === 1 ? 'the FIO' : 'the generalized Radon transform'}.`,
    notes: [
      `The paper gives only how they grow. ${laws}`,
      `Weak admissibility compresses boxes that touch, and strong only those that are a box apart. Each rank is of one of the largest such blocks, by pivoted QR to ${tol.toExponential()} of the diagonal.`,
    ],
    ...(dimension > 1 && { dimension, usualMaxN: 1024 }),
    setting: 'admissibility',
    settingNames: RULES,
    columns: [
      { key: 'ofColumns', heading: 'Rank in K*K', format: 'count', measure: ({ ranks }) => ranks?.ofColumns },
      { key: 'ofRows', heading: 'Rank in KK*', format: 'count', measure: ({ ranks }) => ranks?.ofRows },
    ],
    rows: sizes.flatMap((n) => RULES.map((_, rule) => [n, rule])),
    request: (n, rule) => ({
      kind: 'ranks',
      settings: { kernel, n, params: {}, seed: 0, admissibility: RULES[rule], tol },
    }),
  };
}

export const RANK_TABLES = {
  'inverse-1': rankTable(
    1,
    [128, 256, 512, 1024, 2048],
    1e-6,
    'Under weak admissibility it is at most as log N for both, and under strong they stay constant.',
  ),
  'inverse-1-plane': rankTable(
    2,
    [16, 24, 32, 48, 64],
    1e-3,
    'For K*K it is as √N under weak admissibility, and as log N under strong. For KK* the powers of N are 1/2 to 2/3, and 1/3 to 1/2.',
  ),
};
