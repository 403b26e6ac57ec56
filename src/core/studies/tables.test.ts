import { describe, expect, test } from 'vitest';
import { experimentOf, run } from '../../../test/run';
import { EMPTY_REPORT } from '../experiment/report';
import { comparisonOf, productsToPayOff } from './comparison';
import { compareRows, requestsOf } from './table';
import { TABLE_IDS } from './table-names';
import { tableAsLatex, tableAsRows } from './table-text';
import { TABLES } from './tables';
import { trialIfTooLarge } from './trial';

const computed = (table, maxN) =>
  compareRows(
    table,
    requestsOf(table, maxN).map((request) => request && { state: 'done', report: run('', request) }),
  );

describe.each(['bf-2', 'bf-3', 'bf-4', 'ibf-1', 'ibf-2', 'ibf-3', 'inverse-3', 'inverse-4', 'inverse-5'])(
  '%s',
  (id) => {
    test('agrees with the paper on errors and iterations up to n = 1024', () => {
      const cells = computed(TABLES[id], 1024)
        .filter(({ trial }) => trial)
        .flatMap((row) => row.cells);
      const judged = cells.filter(({ column }) => ['error', 'iterations', 'operations'].includes(column.key));
      expect(judged.length).toBeGreaterThan(1);
      expect(judged.filter(({ agrees }) => !agrees)).toEqual([]);
      expect(cells.filter(({ ours }) => !(ours > 0))).toEqual([]);
    });
  },
);

test('a figure that disagrees, and a row that does not fit, are marked in CSV and LaTeX', () => {
  const table = TABLES['bf-2'];
  const tooLarge = trialIfTooLarge(table.request(262144, 8), 3.7e9);
  const rows = compareRows(table, [
    { state: 'done', report: { ...EMPTY_REPORT, factorization: { error: 1e-3 } } },
    tooLarge,
  ]);
  const [header, first, second] = tableAsRows(table, rows);
  expect(header.slice(0, 6)).toEqual([
    'n',
    'rank',
    'error (paper)',
    'error (here)',
    'error agrees',
    'buildSeconds (paper)',
  ]);
  expect(first.slice(0, 6)).toEqual([1024, 4, 2.49e-5, 1e-3, 'false', 17.52]);
  expect(second.at(-1)).toBe('does not fit in memory');
  expect(tableAsLatex(table, rows)).toContain(
    '1024 & 4 & $2.49 \\times 10^{-5}$ & $1.00 \\times 10^{-3}$$^\\dagger$',
  );
});

test.each(Object.keys(TABLES))('the LaTeX of %s is plain ASCII', (id) => {
  expect(tableAsLatex(TABLES[id], compareRows(TABLES[id], []))).toMatch(/^[\n -~]+$/);
});

test.each([1e-3, 1e-9])(
  'the gridding NUFFT is about as accurate as a factorization at %f, and no less',
  (tol) => {
    const { baselines, factorization } = run(`kernel=nufft&n=333&tol=${tol}&until=factorize`, {
      baselines: true,
    });
    expect(baselines.gridding.error).toBeLessThanOrEqual(factorization.error);
    expect(baselines.gridding.error).toBeGreaterThan(factorization.error / 30);
  },
);

test('a comparison holds only the methods that suit the kernel', () => {
  const methods = (kernel) => [
    ...new Set(comparisonOf(experimentOf(`kernel=${kernel}`), 'tol').map(({ method }) => method)),
  ];
  expect(methods('hankel')).toEqual(['id', 'bf-sampling', 'bf-matvec']);
  expect(methods('fio-composed')).toEqual(['bf-matvec']);
});

test('building pays off when the time saved on products reaches the time to build', () => {
  expect(productsToPayOff({ buildSeconds: 6, applySeconds: 1 }, { directSeconds: 3 })).toBe(3);
  expect(productsToPayOff({ buildSeconds: 6, applySeconds: 4 }, { directSeconds: 3 })).toBe(Infinity);
});

test('every table is named', () => {
  expect(Object.keys(TABLES)).toEqual(TABLE_IDS);
});
