// The nonuniform FFT of type 1 by Gaussian gridding (Greengard and Lee, 2004): what the IBF paper compares itself with.
import { planFft } from '../linalg/fft';
import { blank, entriesOf, type Matrix, zeros } from '../linalg/matrix';
import { frequencyGrid } from '../trees/points';

const OVERSAMPLING = 2;

/** x ↦ Σⱼ exp(−2πi ξ·pointⱼ)·xⱼ for ξ on the frequency grid. Each point spreads onto 2·reach cells. */
export function griddingNufft(points: Float64Array, reach: number): (x: Matrix) => Matrix {
  const n = points.length;
  const cells = OVERSAMPLING * n;
  const fft = planFft(cells);
  // The Gaussian is exp(−decay·d²) at a distance of d cells.
  const decay = (Math.PI * (OVERSAMPLING - 0.5)) / (OVERSAMPLING * reach);
  const tails = Float64Array.from({ length: 2 * reach }, (_, k) => Math.exp(-decay * (k + 1 - reach) ** 2));
  const corrections = frequencyGrid(n).coordinates.map(
    (xi) => Math.sqrt(decay / Math.PI) * Math.exp(((Math.PI * xi) / cells) ** 2 / decay),
  );

  return (x) => {
    const y = blank(n, 1);
    const grid = zeros(cells, 1);
    const [input, spread, output] = [x, grid, y].map(entriesOf);
    for (let j = 0; j < n; j++) {
      const nearest = Math.floor(points[j] * cells);
      const offset = points[j] * cells - nearest;
      // Two exponentials a point give all its weights.
      const ratio = Math.exp(2 * decay * offset);
      let factor = Math.exp(-decay * offset * (offset + 2 * (reach - 1)));
      for (let k = 0, cell = (nearest + 1 - reach + cells) % cells; k < 2 * reach; k++, factor *= ratio) {
        spread[2 * cell] += factor * tails[k] * input[2 * j];
        spread[2 * cell + 1] += factor * tails[k] * input[2 * j + 1];
        if (++cell === cells) cell = 0;
      }
    }
    fft(grid, -1);
    for (let i = 0, cell = cells - (n >> 1); i < n; i++, cell = (cell + 1) % cells) {
      output[2 * i] = corrections[i] * spread[2 * cell];
      output[2 * i + 1] = corrections[i] * spread[2 * cell + 1];
    }
    return y;
  };
}
