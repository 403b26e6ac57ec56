// A scattering result as tables, for the page's downloads and the command line.
import type { Rows } from '../formats/csv';
import type { ComplexArray } from '../linalg/matrix';
import type { Scattered } from './scatterer';

export function densityRows({ midpoints, lengths, density: { data } }: Scattered): Rows {
  return [
    ['x', 'y', 'length', 're', 'im'],
    ...Array.from(lengths, (length, k) => [
      midpoints[2 * k],
      midpoints[2 * k + 1],
      length,
      data[2 * k],
      data[2 * k + 1],
    ]),
  ];
}

export function magnitudesOf({ rows, data }: ComplexArray): Float64Array {
  return new Float64Array(rows).map((_, k) => Math.hypot(data[2 * k], data[2 * k + 1]));
}

export function farFieldRows(pattern: ComplexArray): Rows {
  const { rows, data } = pattern;
  return [
    ['degrees', 're', 'im', 'magnitude'],
    ...Array.from(magnitudesOf(pattern), (size, k) => [(360 * k) / rows, data[2 * k], data[2 * k + 1], size]),
  ];
}
