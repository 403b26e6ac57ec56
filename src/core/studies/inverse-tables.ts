// Feliu-Fabà and Ying, Approximate inversion of discrete Fourier integral operators (2021).
import type { SolveSummary } from '../experiment/events';
import type { Experiment } from '../experiment/experiment';
import {
  atMostTimes,
  ERROR_COLUMN,
  ERROR_NOTE,
  experimentWith,
  type PaperTable,
  type TableColumn,
} from './table';

const COLUMNS: readonly TableColumn[] = [
  { ...ERROR_COLUMN, heading: 'Error of K̇' },
  {
    key: 'inverseError',
    heading: 'Error of Ġ K̇*',
    format: 'error',
    measure: ({ inverseError }) => inverseError?.value,
    agrees: atMostTimes(3),
  },
  {
    key: 'iterations',
    heading: 'Iterations with Ġ',
    format: 'count',
    measure: ({ solves }) => iterationsOf(solves.inverse),
    agrees: (ours, papers) => ours <= papers + 1,
  },
  {
    key: 'adjointIterations',
    heading: 'Without',
    format: 'count',
    measure: ({ solves }) => iterationsOf(solves.adjoint),
    agrees: atMostTimes(1.15),
  },
  {
    key: 'invertSeconds',
    heading: 'Build Ġ',
    format: 'seconds',
    unit: 60,
    measure: ({ inverse }) => inverse?.seconds,
  },
];

/** A solve that did not converge has no count. */
function iterationsOf(solve: SolveSummary | undefined): number | undefined {
  return solve?.outcome === 'converged' ? solve.iterations : undefined;
}

const CENTRES_NOTE =
  'The paper does not give the centres of its Gaussians. These come from a public implementation and match its condition numbers, but the matrix may not be the same.';

/** Rows hold n, ε, eₐ, e_s, both iteration counts and the time to build Ġ. */
export function inverseTable(
  settings: Partial<Experiment>,
  table: Pick<PaperTable, 'title' | 'description' | 'rows'>,
  ...notes: string[]
): PaperTable {
  return {
    ...table,
    paper: 'Feliu-Fabà and Ying, Approximate inversion of discrete Fourier integral operators (2021)',
    notes: [
      ...notes,
      'Iterations with Ġ agree at up to one more than the paper’s, and those without at up to 15% more. Above N = 4096 the error of Ġ K̇* is measured against K̇, as direct sums take too long.',
      ERROR_NOTE,
    ],
    setting: 'ε',
    columns: COLUMNS,
    charted: 1,
    request: (n, inverseTol) => ({
      experiment: experimentWith({ n, inverseTol, until: 'spectra', maxIterations: 5000, ...settings }),
    }),
  };
}

export const INVERSE_TABLES = {
  'inverse-3': inverseTable(
    { kernel: 'fio' },
    { title: 'Inverse Table 3', description: 'Inverting the FIO, with condition number 3.', rows: [] },
  ),
  'inverse-4': inverseTable(
    { kernel: 'fio-gauss', params: { sigma2: 0.1 } },
    { title: 'Inverse Table 4', description: 'Inverting the FIO with wide bumps, σ² = 0.1.', rows: [] },
    CENTRES_NOTE,
  ),
  'inverse-5': inverseTable(
    { kernel: 'fio-gauss', params: { sigma2: 0.05 } },
    { title: 'Inverse Table 5', description: 'Inverting the FIO with narrow bumps, σ² = 0.05.', rows: [] },
    CENTRES_NOTE,
  ),
};
