// The window of the nonuniform FFT: the exponential of a semicircle (Barnett, Magland and af Klinteberg, 2019), on a
// grid that is at least twice as fine as the frequencies need.

const SHARPNESS = 2.3;
const MAX_WIDTH = 16;

/** Each cell of width gains about a digit. */
export function widthFor(tolerance: number): number {
  return Math.min(MAX_WIDTH, Math.max(2, Math.ceil(1.3 - Math.log10(tolerance))));
}

/** At a distance in cells from its middle, up to half its width. */
export function windowAt(width: number, distance: number): number {
  const share = (2 * distance) / width;
  return Math.exp(SHARPNESS * width * (Math.sqrt(Math.max(0, 1 - share * share)) - 1));
}

/** The window's Fourier transform, at frequencies in turns a cell. With the distance as a sine, the midpoint rule is exact to rounding. */
export function windowTransform(width: number): (frequency: number) => number {
  const count = width + 8;
  const angles = Float64Array.from({ length: count }, (_, k) => ((k + 0.5) * Math.PI) / (2 * count));
  const distances = angles.map((angle) => (width / 2) * Math.sin(angle));
  const weights = angles.map(
    (angle, k) => ((Math.PI * width) / (2 * count)) * Math.cos(angle) * windowAt(width, distances[k]),
  );
  return (frequency) => {
    let sum = 0;
    for (let k = 0; k < count; k++) sum += weights[k] * Math.cos(2 * Math.PI * frequency * distances[k]);
    return sum;
  };
}
