import { expect, test } from 'vitest';
import reference from '../../../test/fixtures/scattering.json';
import { at, dense, relativeError } from '../../../test/naive';
import { fileOf, foundBy } from '../../../test/run';
import { writeHankel } from '../special/hankel-envelope';
import { hankelOfOrderZero } from '../special/hankel-function';
import { complexProduct } from '../linalg/matrix';
import { openRunner } from '../tools/scatter/runner';
import { tool } from '../tools/scatter/tool';

function scattered(settings, { memoryLimit, ...more } = {}, runner = openRunner()) {
  return foundBy(tool, runner, { ...settings, ...more }, { memoryLimit });
}

const verticesFile = (rows) => fileOf(dense(rows.length, rows[0].length, (i, j) => [rows[i][j], 0]));

/** The total field by direct sums. */
function fieldAt({ midpoints, lengths, density, wavelength }, { angle = 0, source }, x, y) {
  const k = (2 * Math.PI) / wavelength;
  const phase = k * (x * Math.cos((angle * Math.PI) / 180) + y * Math.sin((angle * Math.PI) / 180));
  const sum = source
    ? [...hankelOfOrderZero(k * Math.hypot(x - source[0], y - source[1]))]
    : [Math.cos(phase), Math.sin(phase)];
  lengths.forEach((length, j) => {
    const distance = Math.max(length / 4, Math.hypot(x - midpoints[2 * j], y - midpoints[2 * j + 1]));
    complexProduct(hankelOfOrderZero(k * distance), at(density, j, 0)).forEach(
      (part, p) => (sum[p] += length * part),
    );
  });
  return sum;
}

test.each([0, 1])('the quick Hankel function of order %i agrees with SciPy', (order) =>
  reference.z.forEach((z, k) => {
    const slow = new Float64Array(2);
    const angle = 2 * Math.PI * writeHankel(order, z, slow, 0);
    const data = Float64Array.from(complexProduct(slow, [Math.cos(angle), Math.sin(angle)]));
    const exact = Float64Array.from(reference.hankel[order].slice(2 * k, 2 * k + 2));
    expect(
      relativeError({ rows: 1, cols: 1, data }, { rows: 1, cols: 1, data: exact }),
      `z = ${z}`,
    ).toBeLessThan(1e-12);
  }),
);

// The last two are zeros of J₀ and J₇, at which the inside resonates.
test.each(reference.circle)(
  "the circle's far field at k = $k is within the reported error of the series, and its inside is dark",
  ({ k, farField }) => {
    const settings = { curve: 'circle', wavelength: (2 * Math.PI) / k, angle: 30 };
    const found = scattered(settings);
    const step = found.farField.rows / 36;
    const ours = dense(36, 1, (i) => at(found.farField, ((i + 3) % 36) * step, 0));
    expect(relativeError(ours, { rows: 36, cols: 1, data: Float64Array.from(farField) })).toBeLessThan(
      found.segmentError,
    );
    expect(found.segmentError).toBeLessThan(0.005);
    for (const x of [0, 0.3, -0.6])
      expect(Math.hypot(...fieldAt(found, settings, x, 0.1))).toBeLessThan(0.02);
    expect(found.solve.condition).toBeLessThan(30);
  },
);

test('a closed polyline scatters alike in either direction and in any units', () => {
  const square = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [0, 0],
  ];
  const sizes = [
    [square, 1],
    [square.toReversed(), 1],
    [square.map((vertex) => vertex.map((part) => 1e-9 * (part + 1000))), 1e-9],
  ].map(([vertices, unit]) => {
    const { farField } = scattered({ curve: verticesFile(vertices), wavelength: 0.25 * unit, angle: 20 });
    return dense(farField.rows, 1, (i) => [Math.hypot(...at(farField, i, 0)), 0]);
  });
  for (const other of sizes.slice(1)) expect(relativeError(other, sizes[0])).toBeLessThan(1e-4);
});

test.each([
  [{ curve: 'slits', wavelength: 0.3, angle: -20 }, false],
  [{ curve: 'circle~-2,-1_-1.5,1', wavelength: 0.056, source: [-2.5, 0.3] }, true],
  [{ curve: 'circle', wavelength: 0.41, source: [0.2, 0.3] }, true],
])('the field on the grid agrees with direct sums for %j', (settings, isDraft) => {
  const found = scattered(settings, { show: 'total', isDraft });
  const { view, field, midpoints } = found;
  const pixel = view.width / field.width;
  const onCurve = [3, 40].map((j) =>
    [(midpoints[2 * j] - view.left) / pixel, Math.max(0, (midpoints[2 * j + 1] - view.bottom) / pixel)].map(
      Math.floor,
    ),
  );
  for (const [i, j] of [[0, 0], [field.width - 1, field.height - 1], [200, 100], [301, 77], ...onCurve]) {
    const exact = fieldAt(found, settings, view.left + (i + 0.5) * pixel, view.bottom + (j + 0.5) * pixel);
    const [re, im] = field.values.subarray(2 * (i + j * field.width));
    expect(Math.hypot(re - exact[0], im - exact[1])).toBeLessThan(2e-3);
  }
});

test('what a source sends to a point, that point sends back, among several curves', () => {
  const places = [
    [-2.2, 0.4],
    [1.9, -1.3],
  ];
  const [there, back] = [0, 1].map((k) => {
    const settings = { curve: 'circle~-1.5,1_0,1.6', wavelength: 0.5, ppw: 30, source: places[k] };
    return fieldAt(scattered(settings), settings, ...places[1 - k]);
  });
  expect(Math.hypot(there[0] - back[0], there[1] - back[1])).toBeLessThan(0.03 * Math.hypot(...there));
});

test('a new direction reuses the factors', () => {
  const scatterer = openRunner();
  const [first, second] = [0, 50].map((angle) => scattered({ angle }, { isDraft: true }, scatterer));
  expect(second.factorization).toBe(first.factorization);
  expect(relativeError(second.density, scattered({ angle: 50 }).density)).toBeLessThan(0.01);
});

test.each([
  [
    [
      [0, 0],
      [1, 1],
      [1, 0],
      [0, 1],
      [0, 0],
    ],
    /crosses itself at \(0.5, 0.5\)/,
  ],
  [
    [
      [0, 0],
      [2, 2],
      [2, 0],
      [0, 2],
    ],
    /crosses itself at \(1, 1\)/,
  ],
  [
    [
      [0, 0],
      [0, 0],
      [1, 0],
      [1, 0],
      [1, 1],
    ],
    /Repeated vertices were dropped: 2/,
  ],
  [
    [
      [0, 0, 1],
      [1, 0, 1],
      [5, 5, 2],
    ],
    /one point were dropped: 1/,
  ],
])('the curve %j is mended', (vertices, note) => {
  const { warnings, solve } = scattered({ curve: verticesFile(vertices) });
  expect(warnings.join(' ')).toMatch(note);
  expect(solve).toMatchObject({ outcome: 'converged', verdict: 'trusted' });
});

test('a curve that doubles back on itself scatters as the single one does', () => {
  const [once, twice] = ['0,0_1,0', '0,0_1,0_0,0'].map(
    (curve) => scattered({ curve, wavelength: 0.25, angle: 70 }).farField,
  );
  expect(relativeError(twice, once)).toBeLessThan(1e-9);
});

test.each([
  [{ curve: '1,2_1,2' }, /one point/],
  [{ wavelength: 1e-7 }, /needs about 6.7 TB .* Lengthen the wavelength/],
  [{ curve: '0,0_1e200,0' }, /other units/],
  [{ curve: '1e13,0_10000000000001,0' }, /nearer to the origin/],
])('%j is refused', (settings, reason) => expect(() => scattered(settings)).toThrow(reason));

test('a file of points in space is refused', () =>
  expect(() =>
    scattered({
      curve: verticesFile([
        [0, 0, 0.5],
        [1, 0, 0.7],
      ]),
    }),
  ).toThrow(/Curves lie in the plane/));
