// The traces that events are sought in. Times are in samples, and distances are shares of the farthest offset.
import { largestSize } from '../numbers';
import { farthestOffset, type Gather, lineOf, type Lines, zeroLines } from './gather';

export interface Trace {
  /** Without their bias and drift, and less the events that have been found. */
  readonly samples: Float32Array;
  readonly distance: number;
  /** The first sample after any mute, and the number of samples. */
  readonly start: number;
  readonly end: number;
  /** 1, unless it is far noisier than its neighbours. */
  readonly weight: number;
}

export interface Residual {
  /** The gather with the same samples. */
  readonly lines: Lines;
  /** Those that are not dead, nearest first. */
  readonly traces: readonly Trace[];
}

/** An event's arrival is √(time² + (moveout·distance)²), and `period` is that of the Ricker wavelet most like its own. */
export interface Hyperbola {
  readonly time: number;
  readonly moveout: number;
  readonly period: number;
}

const SAMPLES_FOR_A_MEDIAN = 100;
const NEIGHBOURS = 7;
/** A trace keeps its full weight up to this many times its neighbours' noise. */
const NOISIER = 1.5;
/** A spike is this many times the samples beside it, and the usual largest value of the traces nearby. */
const SPIKE = 2;
/** Noise under this share of the traces' usual largest value may be only the tails of events. */
const QUIET = 0.02;
/** A trace that has more zeros than this share is free of noise, so that zeros at its start are data and no mute. */
const ZEROS_IN_NOISE = 0.2;
/** Two offsets fit a hyperbola whatever they hold, so it takes a third to confirm one. */
export const MIN_OFFSETS = 3;
/** Of a gather that has more, an event must cross this many. */
const ENOUGH_OFFSETS = 5;

export function arrivalAt({ time, moveout }: Hyperbola, { distance }: Trace): number {
  return Math.sqrt(time * time + moveout * distance * moveout * distance);
}

/** From an even sample, where they are many. */
export function medianOf(count: number, valueAt: (index: number) => number): number {
  const taken = Math.min(count, SAMPLES_FOR_A_MEDIAN);
  const values = new Float64Array(taken);
  for (let k = 0; k < taken; k++) values[k] = valueAt(Math.floor(((k + 0.5) * count) / taken));
  values.sort();
  return (values[taken >> 1] + values[(taken - 1) >> 1]) / 2;
}

function endOfMute(samples: Float32Array): number {
  const start = samples.findIndex((value) => value !== 0);
  let zeros = 0;
  for (let k = start; k < samples.length; k++) if (samples[k] === 0) zeros++;
  return zeros < ZEROS_IN_NOISE * (samples.length - start) && start < samples.length - 2 ? start : 0;
}

/** Takes off a straight line. It is fitted by medians, which events hardly move. */
function removeBaseline(samples: Float32Array): void {
  const half = samples.length >> 1;
  const late = samples.length - half;
  const slope = medianOf(half, (k) => samples[late + k] - samples[k]) / late;
  const level = medianOf(samples.length, (k) => samples[k] - slope * k);
  for (let k = 0; k < samples.length; k++) samples[k] -= level + slope * k;
}

/** Clears lone samples that are far above `usual`. */
function removeSpikes(samples: Float32Array, usual: number): void {
  for (let k = 0; k < samples.length; k++) {
    const limit = Math.abs(samples[k]) / SPIKE;
    if (limit > usual && !(Math.abs(samples[k - 1]) > limit || Math.abs(samples[k + 1]) > limit))
      samples[k] = 0;
  }
}

/** In scratch memory. A trace that never changes is dead. */
export function residualOf(gather: Gather): Residual {
  const { length, count } = gather.traces;
  const lines = zeroLines(length, count);
  const live = Array.from({ length: count }, (_, index) => index).flatMap((index) => {
    const recorded = lineOf(gather.traces, index);
    if (recorded.every((value) => value === recorded[0])) return [];
    const samples = lineOf(lines, index);
    const start = endOfMute(recorded);
    samples.set(recorded);
    removeBaseline(samples.subarray(start));
    const noise = medianOf(length - start, (k) => Math.abs(samples[start + k]));
    const distance = Math.abs(gather.firstOffset + index * gather.dx) / farthestOffset(gather);
    return { samples, distance, start, noise, largest: largestSize(samples) };
  });
  const traces = live.map(({ samples, distance, start, noise, largest }, index) => {
    const around = live.slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1);
    const usual = NOISIER * medianOf(around.length, (k) => around[k].noise);
    const usualLargest = medianOf(around.length, (k) => around[k].largest);
    if (largest > SPIKE * usualLargest) removeSpikes(samples, usualLargest);
    const allowed = Math.max(usual, QUIET * usualLargest);
    return { samples, distance, start, end: length, weight: noise > allowed ? (allowed / noise) ** 2 : 1 };
  });
  return { lines, traces: traces.sort((a, b) => a.distance - b.distance) };
}

/** The two sides of a split spread may share their distances. */
export function distinctDistances(traces: readonly Trace[]): number[] {
  return traces
    .map(({ distance }) => distance)
    .filter((distance, k, all) => k === 0 || distance - all[k - 1] > 1e-9);
}

export function offsetsNeeded({ traces }: Residual): number {
  return Math.max(MIN_OFFSETS, Math.min(ENOUGH_OFFSETS, Math.ceil(0.75 * distinctDistances(traces).length)));
}
