// From a formula's tree to its value on a graph. Beyond a line, x and xi are vectors until a dot product or a length is taken.

import { Arithmetic, type Value } from './complex-values';
import { Graph, ON_COL, ON_ROW, type Operation, type Quantity } from './graph';
import type { Syntax } from './parser';
import { FormulaError } from './tokens';

export interface Scope {
  readonly dimension: number;
  readonly n: number;
  readonly params: Readonly<Record<string, number>>;
  /** The names of the values that each row's point has, and those of each column's. */
  readonly pointValues?: readonly (readonly string[])[];
}

/** One value, or one for each axis. */
type Components = readonly Value[];

export const USUAL_PARAMETER = 1;

function nameValue(
  z: Arithmetic,
  { text, at }: Syntax,
  { dimension, n, params, pointValues = [] }: Scope,
): Components {
  const [, side, index] = /^(xi?)(\d?)$/.exec(text) ?? [];
  if (side) {
    const axes = Array.from({ length: dimension }, (_, axis) =>
      z.of(z.graph.coordinate(side === 'x' ? ON_ROW : ON_COL, axis)),
    );
    if (index && !(dimension > 1 && Number(index) >= 1 && Number(index) <= dimension))
      throw new FormulaError(
        dimension > 1
          ? `There are ${dimension > 2 ? `three axes, ${side}1, ${side}2 and ${side}3` : `two axes, ${side}1 and ${side}2`}.`
          : `There is no ${text} in one dimension. Write ${side}, or set dim to 2 or 3.`,
        at,
      );
    return index ? [axes[Number(index) - 1]] : axes;
  }
  const owner = pointValues.findIndex((names) => names.includes(text));
  if (owner >= 0)
    return [z.of(z.graph.coordinate(owner ? ON_COL : ON_ROW, dimension + pointValues[owner].indexOf(text)))];
  if (text === 'i') return [z.of(0, 1)];
  const known = new Map(Object.entries({ ...params, pi: Math.PI, e: Math.E, n, N: n ** dimension }));
  return [z.of(known.get(text) ?? USUAL_PARAMETER)];
}

function compare(graph: Graph, relation: string, a: Quantity, b: Quantity): Quantity {
  const holds =
    relation === '==' || relation === '!='
      ? graph.apply('equal', a, b)
      : relation === '<' || relation === '>='
        ? graph.apply('less', a, b)
        : graph.apply('less', b, a);
  return ['!=', '<=', '>='].includes(relation) ? graph.subtract(graph.constant(1), holds) : holds;
}

function complexFunction(z: Arithmetic, name: string, [a, b, c]: readonly Value[]): Value | undefined {
  const { graph } = z;
  switch (name) {
    case '+':
      return z.plus(a, b);
    case '-':
      return b ? z.minus(a, b) : z.minus(z.of(0), a);
    case '*':
    case 'dot':
      return z.times(a, b);
    case '/':
      return z.over(a, b);
    case '^':
    case 'pow':
      return z.power(a, b);
    case 'sqrt':
      return z.power(a, z.of(0.5));
    case 'exp':
      return z.exp(a);
    case 'cis':
      return z.exp(z.times(z.of(0, 1), a));
    case 'log':
      return z.log(a);
    case 'abs':
      return z.of(z.modulus(a));
    case 'arg':
      return z.of(z.argument(a));
    case 'real':
      return z.of(z.flat(a).re);
    case 'imag':
      return z.of(z.flat(a).im);
    case 'conj':
      return z.conjugate(a);
    case 'where': {
      const [re, im] = (['re', 'im'] as const).map((part) =>
        graph.apply('where', a.re, z.flat(b)[part], z.flat(c)[part]),
      );
      return a.isComplex ? undefined : z.of(re, b.isComplex || c.isComplex ? im : undefined);
    }
  }
  if (!a.isComplex || !/^(sin|cos|tan)h?$/.test(name)) return undefined;
  const [sine, cosine] = z.sineAndCosine(a, name.endsWith('h'));
  return name.startsWith('sin') ? sine : name.startsWith('cos') ? cosine : z.over(sine, cosine);
}

function scalarValue(z: Arithmetic, { kind, text, at }: Syntax, values: readonly Value[]): Value {
  const result = complexFunction(z, text, values);
  if (result) return result;
  if (values.some(({ isComplex }) => isComplex))
    throw new FormulaError(`${text} takes real numbers. Take real(…), imag(…) or abs(…) first.`, at);
  const [a, b] = values.map(({ re }) => re);
  if (text === 'hankel1' || text === 'hankel2')
    return z.of(
      z.graph.apply('besselj', a, b),
      z.graph.multiply(text === 'hankel1' ? 1 : -1, z.graph.apply('bessely', a, b)),
    );
  if (text === 'hypot') return z.of(z.modulus(z.of(a, b)));
  return z.of(
    kind === 'operator'
      ? compare(z.graph, text, a, b)
      : z.graph.apply(text as Operation, ...values.map(({ re }) => re)),
  );
}

function vectorValue(z: Arithmetic, syntax: Syntax, operands: readonly Components[]): Components {
  const { text, at } = syntax;
  const [a, b = a] = operands;
  const dot = (): Value =>
    a.map((part, axis) => z.times(part, b[axis])).reduce((sum, term) => z.plus(sum, term));
  const isPair = a.length === b.length;
  if (isPair && (text === '*' || text === 'dot')) return [dot()];
  if (text === 'abs') return [z.power(dot(), z.of(0.5))];
  if (isPair && (text === '==' || text === '!=')) {
    const same = a
      .map((part, axis) => scalarValue(z, { ...syntax, text: '==' }, [part, b[axis]]))
      .reduce((all, one) => z.times(all, one));
    return [text === '==' ? same : z.minus(z.of(1), same)];
  }
  if (isPair ? text === '+' || text === '-' : text === '*' || (text === '/' && b.length === 1))
    return (a.length > 1 ? a : b).map((_, axis) =>
      scalarValue(
        z,
        syntax,
        operands.map((parts) => parts[axis % parts.length]),
      ),
    );
  throw new FormulaError(
    `In ${Math.max(a.length, b.length) > 2 ? 'three' : 'two'} dimensions x and xi are vectors. Write x1, x2, xi1 and xi2, or x*xi, or |xi|.`,
    at,
  );
}

function componentsOf(z: Arithmetic, syntax: Syntax, scope: Scope): Components {
  const { kind, text } = syntax;
  if (kind === 'name') return nameValue(z, syntax, scope);
  if (kind === 'number' || kind === 'imaginary')
    return [kind === 'number' ? z.of(Number(text)) : z.of(0, Number(text))];
  const operands = syntax.operands.map((operand) => componentsOf(z, operand, scope));
  return operands.some(({ length }) => length > 1)
    ? vectorValue(z, syntax, operands)
    : [scalarValue(z, syntax, operands.flat())];
}

export function valueOfFormula(z: Arithmetic, syntax: Syntax, scope: Scope): Value {
  const [value, second] = componentsOf(z, syntax, scope);
  if (second)
    throw new FormulaError('This is a vector, and an entry is a number. Write x*xi, |xi| or xi1.', syntax.at);
  return value;
}
