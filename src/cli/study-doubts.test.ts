import { expect, test } from 'vitest';
import { EMPTY_REPORT } from '../core/pipeline/report';
import { compareRows } from '../core/studies/table';
import { TABLES } from '../core/studies/tables';
import { divergedLayers, divergedResnets, tableDoubts } from './study-doubts';

test('a table is in doubt for a run that failed or gave no figure, and not for a poor or a large one', () => {
  const table = TABLES['bf-2'];
  const withError = (error) => ({ state: 'done', report: { ...EMPTY_REPORT, factorization: { error } } });
  const studyRuns = [
    { state: 'failed', report: EMPTY_REPORT, message: 'It broke.' },
    withError(NaN),
    withError(0.5),
    { state: 'too-large', report: EMPTY_REPORT },
  ];
  expect(tableDoubts(table, compareRows(table, studyRuns))).toEqual([
    expect.stringMatching(/n = 1024 .* failed: It broke/),
    expect.stringContaining('gave no figure for "Sampled error"'),
  ]);
});

test('a network has diverged once it gives NaN, but for a rate that is only tried', () => {
  const results = [
    { kind: 'dense', losses: [2, NaN], epochs: [{ validation: 0.5 }, { validation: 0 }] },
    { kind: 'bpbp-complex', losses: [2, 9], epochs: [{ validation: 0.1 }] },
  ];
  expect(divergedResnets({ results })).toEqual(['dense']);
  expect(divergedLayers({ results, standings: [{}, {}] })).toEqual(['dense']);
  expect(divergedLayers({ results, standings: [] })).toEqual([]);
});
