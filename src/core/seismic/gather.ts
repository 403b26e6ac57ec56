// A gather: the traces that receivers along a line record from one source.
import { InputError } from '../errors';
import { describeFile, fileAt, type FileReference } from '../kernels/files';
import { entriesOf } from '../linalg/matrix';
import { machine, type Pointer } from '../simd/machine';
import { scratch } from '../simd/scratch';
import { type Reflection, reflectionsIn, type SeismicSettings, shapeOf } from './settings';

/** Float32 in the shared memory. Each line is followed by a few zeros, which loops may read past its end. */
export interface Lines {
  readonly pointer: Pointer;
  readonly length: number;
  readonly count: number;
  readonly stride: number;
}

export interface Gather {
  /** The user's values are `scale` times these. */
  readonly traces: Lines;
  readonly scale: number;
  readonly dt: number;
  readonly dx: number;
  readonly firstOffset: number;
}

/** In scratch memory. */
export function zeroLines(length: number, count: number): Lines {
  const stride = 4 * Math.ceil(length / 4) + 4;
  const lines = { pointer: scratch(4 * stride * count), length, count, stride };
  floatsAt(lines.pointer, stride * count).fill(0);
  return lines;
}

function floatsAt(pointer: Pointer, count: number): Float32Array {
  return new Float32Array(machine().doubles.buffer, pointer, count);
}

export function lineOf({ pointer, length, stride }: Lines, line: number): Float32Array {
  return floatsAt(pointer + 4 * stride * line, length);
}

/** The same memory, without the lines between. */
export function everyNth(lines: Lines, skip: number, first = 0): Lines {
  const { pointer, count, stride } = lines;
  return {
    ...lines,
    pointer: pointer + 4 * stride * first,
    count: Math.ceil((count - first) / skip),
    stride: stride * skip,
  };
}

export function keepRealParts(parts: Float64Array, line: Float32Array): void {
  for (let k = 0; k < line.length; k++) line[k] = parts[2 * k];
}

/** The setting of Hu, Fomel, Demanet and Ying (2013): in seconds, kilometres and hertz. */
const MADE = { duration: 4, spread: 5, frequency: 10 };

function madeGather(reflections: readonly Reflection[], size: number): Gather {
  const traces = zeroLines(size, size);
  const dt = MADE.duration / size;
  const dx = MADE.spread / size;
  const reach = 1.3 / MADE.frequency;
  for (let trace = 0; trace < size; trace++) {
    const values = lineOf(traces, trace);
    for (const [time, slowness] of reflections) {
      const arrival = Math.hypot(time, slowness * trace * dx);
      for (
        let k = Math.max(0, Math.ceil((arrival - reach) / dt));
        k < size && k * dt < arrival + reach;
        k++
      ) {
        // Ricker's wavelet.
        const square = (Math.PI * MADE.frequency * (k * dt - arrival)) ** 2;
        values[k] += (1 - 2 * square) * Math.exp(-square);
      }
    }
  }
  return { traces, scale: 1, dt, dx, firstOffset: 0 };
}

const MIN_SAMPLES = 8;

function gatherOfFile(file: FileReference, settings: SeismicSettings): Gather {
  const { dt, dx, transpose, firstOffset } = settings;
  const { name, rows, cols } = describeFile(file);
  const { times, traces: count } = shapeOf(settings);
  const [down, across] = transpose ? ['column', 'row'] : ['row', 'column'];
  if (times < MIN_SAMPLES || count < 2)
    throw new InputError(
      `${name} is ${rows} × ${cols}. A gather needs ${MIN_SAMPLES} ${down}s or more, one for each time, and a ${across} for each of two traces or more. The setting transpose swaps rows and columns.`,
    );
  if (!dt || !dx)
    throw new InputError(
      `${name} does not hold its spacings. Give dt, the time between samples, and dx, the distance between traces.`,
    );
  const traces = zeroLines(times, count);
  const parts = entriesOf(fileAt(file));
  let scale = 0;
  for (let k = 0; k < parts.length; k += 2) {
    if (parts[k + 1] !== 0) throw new InputError(`${name} is complex, and a gather is real.`);
    scale = Math.max(scale, Math.abs(parts[k]));
  }
  scale ||= 1;
  const [timeStep, traceStep] = transpose ? [rows, 1] : [1, rows];
  for (let trace = 0; trace < count; trace++) {
    const values = lineOf(traces, trace);
    for (let k = 0; k < times; k++) values[k] = parts[2 * (k * timeStep + trace * traceStep)] / scale;
  }
  return { traces, scale, dt, dx, firstOffset };
}

export function madeReflections({ events }: SeismicSettings): readonly Reflection[] {
  return reflectionsIn(events) ?? [];
}

/** In scratch memory. */
export function gatherOf(settings: SeismicSettings): Gather {
  const { gather, size, dt, dx, firstOffset, transpose } = settings;
  if (gather) return gatherOfFile(gather, settings);
  if (dt || dx || firstOffset || transpose)
    throw new InputError('dt, dx, first-offset and transpose go with a gather of your own.');
  return madeGather(madeReflections(settings), size);
}

export function farthestOffset({ traces, dx, firstOffset }: Gather): number {
  return Math.max(Math.abs(firstOffset), Math.abs(firstOffset + (traces.count - 1) * dx));
}
