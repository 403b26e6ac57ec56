// The phase of a kernel that is known only by its entries, read off them by unwrapping.
import { entriesOf } from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import { indexRange, type PointSet, spaceGrid } from '../trees/points';
import type { Kernel } from './kernel';

/** The way from the first line to any other takes this many steps for the whole side. */
const STEPS = 64;
const PROBES = 5;

/** One side of the kernel. */
interface Side {
  /** Its lines that are not zero, in the order of their points. */
  readonly live: Int32Array;
  /** Each point is the place, among those, of its own line or of the nearest before it. */
  readonly points: PointSet;
}

/** The entries of one line on some of the lines that cross it. */
type LineReader = (line: number, across: Int32Array) => Float64Array;

function sideOf({ count, coordinates }: PointSet, crossing: number, readCrossing: LineReader): Side {
  const sorted = indexRange(0, count).sort((a, b) => coordinates[a] - coordinates[b] || a - b);
  const probes = indexRange(0, PROBES).map((k) => Math.floor(((k + 0.5) * crossing) / PROBES));
  const probed = Array.from(probes, (probe) => readCrossing(probe, sorted));
  const live: number[] = [];
  const places = new Float64Array(count);
  sorted.forEach((line, k) => {
    if (probed.some((parts) => parts[2 * k] !== 0 || parts[2 * k + 1] !== 0)) live.push(line);
    places[line] = Math.max(0, live.length - 1);
  });
  return {
    live: Int32Array.from(live.length > 0 ? live : [0]),
    points: { ...spaceGrid(count), coordinates: places, width: count },
  };
}

/**
 * Φ along one line, in turns, with Φ = 0 on the first row and the first column. From one line of the way to the next the
 * phase changes smoothly along them, however fast it turns itself, so that change can be unwrapped.
 */
function phasesAlong(place: number, side: Side, other: Side, read: LineReader): Float64Array {
  const turnsOn = (at: number): Float64Array => {
    const parts = read(side.live[at], other.live);
    return new Float64Array(other.live.length).map(
      (_, k) => Math.atan2(parts[2 * k + 1], parts[2 * k]) / (2 * Math.PI),
    );
  };
  const step = Math.ceil(side.live.length / STEPS);
  const phases = new Float64Array(other.live.length);
  let earlier = turnsOn(0);
  for (let at = 0; at < place;) {
    at = Math.min(place, at + step);
    const later = turnsOn(at);
    let change = 0;
    for (let k = 1; k < phases.length; k++) {
      const wrapped = later[k] - earlier[k] - (later[0] - earlier[0]);
      change = wrapped + Math.round(change - wrapped);
      phases[k] += change;
    }
    earlier = later;
  }
  return phases;
}

/**
 * A kernel on a line, with a phase that is defined only at its points, which are numbered anew. The phase is right, up
 * to a function of the row and one of the column, where neighbouring rows and columns stand for near points. Otherwise it
 * is meaningless, and what remains beside it has a high rank.
 */
export function withFoundPhase(kernel: Kernel): Kernel {
  const { entries } = kernel;
  const readCol: LineReader = (col, rows) => scoped(() => entriesOf(entries(rows, [col])).slice());
  const readRow: LineReader = (row, cols) => scoped(() => entriesOf(entries([row], cols)).slice());
  const rows = sideOf(kernel.rows, kernel.cols.count, readCol);
  const cols = sideOf(kernel.cols, kernel.rows.count, readRow);
  const phase = (rowPlaces: Float64Array, colPlaces: Float64Array, out: Float64Array): void => {
    const { length } = rowPlaces;
    if (length < colPlaces.length)
      rowPlaces.forEach((row, i) => {
        const phases = phasesAlong(row, rows, cols, readRow);
        colPlaces.forEach((col, j) => (out[i + j * length] = phases[col]));
      });
    else
      colPlaces.forEach((col, j) => {
        const phases = phasesAlong(col, cols, rows, readCol);
        rowPlaces.forEach((row, i) => (out[i + j * length] = phases[row]));
      });
  };
  return { ...kernel, rows: rows.points, cols: cols.points, oscillation: { dimension: 1, phase } };
}
