import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import reference from '../../../test/fixtures/far-fields.json';
import { at, dense, relativeError } from '../../../test/naive';
import { fileOf, foundBy, run } from '../../../test/run';
import { openRunner } from '../tools/scatter/runner';
import { tool } from '../tools/scatter/tool';

function scattered(settings, { memoryLimit, ...more } = {}, runner = openRunner()) {
  return foundBy(tool, runner, { ...settings, ...more }, { memoryLimit });
}

function errorOf({ farField }, exact) {
  const ours = dense(24, 1, (i) => at(farField, (i * farField.rows) / 24, 0));
  return relativeError(ours, { rows: 24, cols: 1, data: Float64Array.from(exact) });
}

test.each(Object.entries(reference.cases))(
  '%s settles, within the error that it reports',
  (_, { settings, farField }) => {
    const found = scattered(settings);
    expect(errorOf(found, farField)).toBeLessThan(found.segmentError);
    expect(found.segmentError).toBeLessThanOrEqual(0.02);
    expect([found.doubt, found.solve.verdict]).toEqual([undefined, 'trusted']);
  },
);

const { settings: resonant, farField: atPeak } =
  reference.cases['the slotted square at the peak of its resonance'];

test('a given ppw is kept, and its error is told', () => {
  const found = scattered({ ...resonant, ppw: 15 });
  const error = errorOf(found, atPeak);
  expect(error).toBeGreaterThan(0.1);
  expect(found.segmentError).toBeGreaterThan(error);
  expect([found.doubt, found.solve.verdict]).toEqual([undefined, 'inaccurate']);
  expect(found.warnings).toEqual([expect.stringMatching(/has not settled.*Raise ppw/)]);
});

// SciPy puts a resonance here, 2·10⁻⁷ wide. With 15 and with 7.5 unknowns a wavelength, the far fields agree to 0.5%, and both miss it.
test('a resonance that the first segments miss is in doubt where there is no room for more', () => {
  const settings = { curve: '0,0.49_0,0_1,0_1,1_0,1_0,0.51', wavelength: 0.894540127 };
  const found = scattered(settings, { memoryLimit: 12e6 });
  expect(found.lengths.length).toBeLessThan(1000);
  expect(found.doubt).toMatch(/has not settled.*cannot be refined further/);
});

test('a draft is not refined', () => {
  const draft = scattered(resonant, { isDraft: true });
  expect([draft.lengths.length < 200, draft.segmentError, draft.warnings]).toEqual([true, undefined, []]);
});

test('the error of the density is estimated within a small factor', () => {
  const settings = { curve: 'cavity', wavelength: 0.2, ppw: 15 };
  const { experiment, density, solve, midpoints } = scattered(settings);
  const k = (2 * Math.PI) / settings.wavelength;
  const wave = dense(density.rows, 1, (i) => [
    -Math.cos(k * midpoints[2 * i]),
    -Math.sin(k * midpoints[2 * i]),
  ]);
  const tight = { ...experiment, tol: 1e-11, solveTol: 1e-12 };
  const { vectors } = run('', { experiment: tight, input: { action: 'solve', vectors: wave } });
  const ratio = solve.errorEstimate / relativeError(density, vectors);
  expect(ratio).toBeGreaterThan(0.5);
  expect(ratio).toBeLessThan(100);
});

const lednicer = readFileSync('test/fixtures/lednicer.dat', 'utf8')
  .split('\n')
  .slice(1)
  .filter((line) => line.trim())
  .map((line) => line.trim().split(/\s+/).map(Number));
const selig = [...lednicer.slice(1, 22).reverse(), ...lednicer.slice(23)];
const blunt = selig.map(([x, y], k) => [x, x === 1 ? (k ? -2e-4 : 2e-4) : y]);

test.each([
  ['Lednicer', lednicer],
  ['Selig', selig],
  ['Selig with a blunt tail', blunt],
])('an airfoil in the layout of %s is one closed curve', (_, rows) => {
  const curve = fileOf(dense(rows.length, 2, (i, j) => [rows[i][j], 0]));
  const found = scattered({ ...reference.airfoil.settings, curve });
  expect([found.curves, found.warnings]).toEqual([
    [{ takenAs: 'closed', length: expect.closeTo(2.04, 2) }],
    [],
  ]);
  expect(errorOf(found, reference.airfoil.farField)).toBeLessThan(found.segmentError);
});
