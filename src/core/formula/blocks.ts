// Works out nodes of a graph for every row point and column point. What depends on one side only is done once a point.

import { realScratch } from '../linalg/arithmetic';
import { sumSeparable, type Terms } from '../linalg/separable';
import { Graph, inOrder, ON_BOTH, ON_COL, OPERATIONS, type Operation, type Quantity } from './graph';

type Product = readonly [row: Quantity, col: Quantity];

const MAX_TERMS = 8;

/** Plain loops for the commonest operations, which the engine then compiles tightly. */
function operate(operation: Operation, [a, b = a, c = a]: Float64Array[], out: Float64Array): Float64Array {
  const count = out.length;
  const general = OPERATIONS[operation];
  if (operation === 'add') for (let k = 0; k < count; k++) out[k] = a[k] + b[k];
  else if (operation === 'multiply') for (let k = 0; k < count; k++) out[k] = a[k] * b[k];
  else if (operation === 'divide') for (let k = 0; k < count; k++) out[k] = a[k] / b[k];
  else if (operation === 'sqrt') for (let k = 0; k < count; k++) out[k] = Math.sqrt(a[k]);
  else if (operation === 'abs') for (let k = 0; k < count; k++) out[k] = Math.abs(a[k]);
  else for (let k = 0; k < count; k++) out[k] = general(a[k], b[k], c[k]);
  return out;
}

/** For nodes that depend on one side, as functions of its points' coordinates. */
export function alongOneSide(roots: readonly Quantity[]): (axes: Terms) => Terms {
  const nodes = inOrder(roots);
  const places = (of: readonly Quantity[]): number[] => of.map((node) => nodes.indexOf(node));
  const operandPlaces = nodes.map(({ operands }) => places(operands));
  const rootPlaces = places(roots);
  return (axes) => {
    const { length } = axes[0];
    const room = new Float64Array(length * nodes.length);
    const values: Float64Array[] = [];
    nodes.forEach(({ operation, value }, k) => {
      const out = room.subarray(k * length, (k + 1) * length);
      if (operation === 'coordinate') values.push(axes[value]);
      else if (operation === 'constant') values.push(out.fill(value));
      else {
        const operands = operandPlaces[k].map((place) => values[place]);
        values.push(operate(operation, operands, out));
      }
    });
    return rootPlaces.map((place) => values[place]);
  };
}

/** The nodes that are short sums of a function of the row times one of the column, with those sums. */
function productsOf(graph: Graph, roots: readonly Quantity[]): Map<Quantity, readonly Product[]> {
  const found = new Map<Quantity, readonly Product[]>();
  const one = graph.constant(1);
  // Multiplying out x − ξ would round away its digits, where both are far from 0.
  const isDifference = (terms: readonly Product[]): boolean =>
    [0, 1].every((side) =>
      terms.some((term) => term[side].dependence === 0 && term[1 - side].dependence > 0),
    );
  for (const node of inOrder(roots, ({ dependence }) => dependence !== ON_BOTH)) {
    const { operation, operands, dependence } = node;
    const [a, b] = operands.map((operand) => found.get(operand));
    if (dependence !== ON_BOTH) found.set(node, [dependence === ON_COL ? [one, node] : [node, one]]);
    else if (!a || !b) continue;
    else if (operation === 'add' && a.length + b.length <= MAX_TERMS) found.set(node, [...a, ...b]);
    else if (
      (operation === 'multiply' || operation === 'divide') &&
      (b.length === 1 || (operation === 'multiply' && a.length === 1)) &&
      !isDifference(a) &&
      !isDifference(b)
    )
      found.set(
        node,
        a.flatMap((left) =>
          b.map((right): Product => [
            graph.apply(operation, left[0], right[0]),
            graph.apply(operation, left[1], right[1]),
          ]),
        ),
      );
  }
  return found;
}

/** Points of one side, and which of them are wanted; by default all. */
export interface Picked {
  readonly axes: Terms;
  readonly indices?: ArrayLike<number>;
}

/** Gives each root's values on a block, column by column, from `realScratch`. */
export type BlockProgram = (rows: Picked, cols: Picked) => Float64Array[];

/** `isSeparable`: every root is a sum of products, so a row and a column show all that can go wrong. */
export function compileBlocks(
  graph: Graph,
  roots: readonly Quantity[],
): { run: BlockProgram; isSeparable: boolean } {
  const products = productsOf(graph, roots);
  const nodes = inOrder(roots, (node) => products.has(node));
  const sums = nodes.map((node) => products.get(node) ?? []);
  const [rowTerms, colTerms] = [0, 1].map((side) => {
    const compute = alongOneSide(sums.flat().map((term) => term[side]));
    const known = new WeakMap<Terms, Terms[]>();
    return (axes: Terms): Terms[] => {
      if (!known.has(axes)) {
        const all = [...compute(axes)];
        known.set(
          axes,
          sums.map(({ length }) => all.splice(0, length)),
        );
      }
      return known.get(axes) as Terms[];
    };
  });
  const places = (of: readonly Quantity[]): number[] => of.map((node) => nodes.indexOf(node));
  const operandPlaces = nodes.map(({ operands }) => places(operands));
  const rootPlaces = places(roots);

  const run: BlockProgram = (rows, cols) => {
    const left = rowTerms(rows.axes);
    const right = colTerms(cols.axes);
    const count = (rows.indices ?? rows.axes[0]).length * (cols.indices ?? cols.axes[0]).length;
    const values: Float64Array[] = [];
    for (let k = 0; k < nodes.length; k++) {
      values.push(realScratch(count));
      if (sums[k].length > 0)
        sumSeparable(
          { terms: left[k], indices: rows.indices },
          { terms: right[k], indices: cols.indices },
          0,
          values[k],
        );
      else
        operate(
          nodes[k].operation as Operation,
          operandPlaces[k].map((place) => values[place]),
          values[k],
        );
    }
    return rootPlaces.map((place) => values[place]);
  };
  return { run, isSeparable: roots.every((root) => products.has(root)) };
}
