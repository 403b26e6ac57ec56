// How far a velocity panel is from direct sums.
import { realScratch } from '../linalg/arithmetic';
import { entriesOf, type Matrix, shareIndices } from '../linalg/matrix';
import { doublesAt, integersAt, type Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { lineOf, type Lines } from './gather';
import type { RadonPlan } from './radon';

/** Points to check: as many as this work allows, within bounds. */
const CHECK = { terms: 2e7, least: 128, most: 2048 };

function squareOf(lines: Lines, less?: Lines): number {
  let square = 0;
  for (let line = 0; line < lines.count; line++) {
    const values = lineOf(lines, line);
    const others = less && lineOf(less, line);
    for (let k = 0; k < values.length; k++) square += (others ? values[k] - others[k] : values[k]) ** 2;
  }
  return square;
}

export function relativeDifference(panel: Lines, reference: Lines): number {
  return Math.sqrt(squareOf(panel, reference) / (squareOf(reference) || 1));
}

/** The real part of Σ spectrum(k)·exp(ik·angle), by Goertzel's recurrence. */
function valueAt(spectrum: Float64Array, angle: number): number {
  const twice = 2 * Math.cos(angle);
  let re = 0;
  let im = 0;
  let earlierRe = 0;
  let earlierIm = 0;
  for (let at = spectrum.length - 2; at >= 0; at -= 2) {
    const nextRe = spectrum[at] - earlierRe + twice * re;
    const nextIm = spectrum[at + 1] - earlierIm + twice * im;
    earlierRe = re;
    earlierIm = im;
    re = nextRe;
    im = nextIm;
  }
  return re - (twice / 2) * earlierRe - Math.sin(angle) * earlierIm;
}

interface SumArgs extends Pick<RadonPlan, 'params'> {
  readonly spectra: Matrix;
  readonly panel: Lines;
  /** A time and a line for each point. */
  readonly points: Pointer;
  readonly sums: Pointer;
}

const sumDirectly = defineLoop('seismic.check', ({ params, spectra, panel, points, sums }: SumArgs, k) => {
  const parts = entriesOf(spectra);
  const [time, line] = integersAt(points + 8 * k, 2);
  const slope = (params.slope * line) / panel.count;
  let sum = 0;
  for (let trace = 0; trace < spectra.cols; trace++) {
    const arrival = Math.hypot(time / panel.length, slope * (params.near + trace / spectra.cols));
    // Only a scan reaches past the padded traces, and it finds zeros there.
    if (params.cycles * arrival >= spectra.rows) continue;
    const spectrum = parts.subarray(2 * spectra.rows * trace, 2 * spectra.rows * (trace + 1));
    sum += valueAt(spectrum, (2 * Math.PI * params.cycles * arrival) / spectra.rows);
  }
  doublesAt(sums + 8 * k, 1)[0] = sum;
});

/** The error gathers where the panel focuses, so half of the chance of being checked goes by a point's energy. */
export function sampledError(params: RadonPlan['params'], spectra: Matrix, panel: Lines): number {
  const square = squareOf(panel) || 1;
  const count = Math.max(CHECK.least, Math.min(CHECK.most, CHECK.terms / (spectra.rows * spectra.cols)));
  const even = 1 / (panel.length * panel.count);
  const chanceOf = (value: number): number => (count * (even + value ** 2 / square)) / 2;
  const points: number[] = [];
  let reached = 0.5;
  for (let line = 0; line < panel.count; line++) {
    const values = lineOf(panel, line);
    for (let time = 0; time < values.length; time++)
      for (reached += chanceOf(values[time]); reached >= 1; reached--) points.push(time, line);
  }
  const sums = realScratch(points.length / 2);
  const args = { params, spectra, panel, points: shareIndices(points), sums: sums.byteOffset };
  sumDirectly(args, sums.length, 2 * spectra.rows * spectra.cols);
  const missed = sums.reduce((total, sum, k) => {
    const value = lineOf(panel, points[2 * k + 1])[points[2 * k]];
    return total + (value - sum) ** 2 / chanceOf(value);
  }, 0);
  return Math.sqrt(missed / square);
}
