// What rounding takes from each node of a graph, to first order. Points and constants count as exact.

import { RandomStream } from '../linalg/stream';
import { inOrder, ON_ROW, OPERATIONS, type Operation, type Quantity } from './graph';

/** The exact result is `value + lost`. */
export interface Rounded {
  readonly value: number;
  readonly lost: number;
}

/** These give one of their operands or a whole number. */
const EXACT: readonly Operation[] = ['less', 'where', 'abs', 'sign', 'floor', 'ceil', 'min', 'max'];
/** A few units in the last place: the shortest step over which a slope can be seen. */
const LEAST_STEP = 2 ** -50;

/** Knuth's two-sum. */
function lostInSum(a: number, b: number): number {
  const sum = a + b;
  const share = sum - a;
  return a - (sum - share) + (b - share);
}

function upperHalf(a: number): number {
  const scaled = (2 ** 27 + 1) * a;
  return scaled - (scaled - a);
}

/** Dekker's two-product. */
function lostInProduct(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** By the operation itself. For a library function only the size is known, so the rest is drawn. */
function lostIn(operation: Operation, [a, b]: number[], value: number, stream: RandomStream): number {
  switch (operation) {
    case 'add':
      return lostInSum(a, b);
    case 'multiply':
      return lostInProduct(a, b);
    case 'divide':
      return (a - value * b - lostInProduct(value, b)) / b;
    case 'sqrt':
      return (a - value * value - lostInProduct(value, value)) / (2 * value);
    case 'mod':
      return -lostInProduct(b, Math.floor(a / b));
    default:
      return EXACT.includes(operation) || Number.isInteger(value)
        ? 0
        : 0.7 * Number.EPSILON * value * (stream.uniform() - 0.5);
  }
}

/** How the result moves when one operand does. The gentler side counts, so that a jump is no slope. */
function passedOn(operation: Operation, values: number[], place: number, change: number): number {
  if (operation === 'add') return change;
  if (operation === 'multiply') return change * values[1 - place];
  const at = (shift: number): number => {
    const [a, b, c] = values.with(place, values[place] + shift);
    return OPERATIONS[operation](a, b, c);
  };
  const step = Math.max(Math.abs(change), LEAST_STEP * Math.abs(values[place]));
  const ahead = at(step) - at(0);
  const behind = at(0) - at(-step);
  return (Math.abs(behind) < Math.abs(ahead) || Number.isNaN(ahead) ? behind : ahead) * (change / step);
}

function rounded(operation: Operation, operands: Rounded[], stream: RandomStream): Rounded {
  const values = operands.map(({ value }) => value);
  const value = OPERATIONS[operation](values[0], values[1], values[2]);
  if (operation === 'equal') return { value, lost: 0 };
  let lost = lostIn(operation, values, value, stream);
  operands.forEach((operand, place) => {
    if (operand.lost !== 0) lost += passedOn(operation, values, place, operand.lost);
  });
  return { value, lost: Number.isFinite(lost) ? lost : 0 };
}

/** Gives the roots at one row point and one column point. */
export function compileRounded(roots: readonly Quantity[]): (x: number[], xi: number[]) => Rounded[] {
  const nodes = inOrder(roots);
  const stream = new RandomStream(0, 'rounding');
  const results: Rounded[] = [];
  return (x, xi) => {
    for (const { id, operation, operands, value, dependence } of nodes) {
      if (operation === 'constant') results[id] = { value, lost: 0 };
      else if (operation === 'coordinate')
        results[id] = { value: (dependence === ON_ROW ? x : xi)[value], lost: 0 };
      else
        results[id] = rounded(
          operation,
          operands.map((operand) => results[operand.id]),
          stream,
        );
    }
    return roots.map(({ id }) => results[id]);
  };
}
