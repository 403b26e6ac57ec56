// An exact BP factorization from a matrix's entries alone, after Le, Zheng, Riccietti and Gribonval, Fast learning of fast
// transforms, with guarantees. With the right permutation, the halves of rows k and k + n/2 are multiples of one row
// of the half-sized problem, and the multiples are the twiddles. Permutations are searched depth first.

import { type Complex, type ComplexArray, isRealArray } from '../linalg/matrix';
import { mostBy, sumBy } from '../numbers';
import { checkpoint } from '../simd/parallel';
import { CERTAIN, type ChoicePlace, type Model, modelLayout, orderOfChoices, squareShape } from './model';

/** Complex, with parts alternating. */
type Row = Float64Array;

/** A square matrix, whose rows may be made only when they are read. Most tries fail on the first few. */
interface Problem {
  readonly length: number;
  readonly at: (row: number) => Row | undefined;
}

/** `tied`: both halves are one problem. `real`: so they are, but only the real part is given. */
type Manner = 'tied' | 'untied' | 'real';

/** What is left after a fit must be this small, against the rows that are fitted. */
const EXACT = 1e-7;
/** The search gives up after reading the matrix about this many times. */
const MAX_READINGS = 40;
const STEPS = [1, 0, 5, 3, 7, 4, 2, 6];

const choicesOf = (span: number, step: number): Omit<ChoicePlace, 'logit'>[] =>
  [0, 1, 2].filter((kind) => (step >> kind) & 1).map((kind) => ({ span, kind }));

function overlapOf(a: Row, b: Row): Complex {
  let re = 0;
  let im = 0;
  for (let k = 0; k < a.length; k += 2) {
    re += a[k] * b[k] + a[k + 1] * b[k + 1];
    im += a[k] * b[k + 1] - a[k + 1] * b[k];
  }
  return [re, im];
}

const squareOf = (row: Row): number => overlapOf(row, row)[0];
const conjugated = (row: Row): Row => row.map((part, k) => (k % 2 ? -part : part));

/** A row and the multiples of it that give some others. */
interface RowMultiples {
  readonly row: Row;
  readonly multiples: Complex[];
}

/** The longest of the parts, at length 1. Where all vanish there is nothing to fit, and it vanishes too. */
function direction(parts: Row[]): Row {
  const longest = mostBy(parts, squareOf);
  const length = Math.sqrt(squareOf(longest)) || 1;
  return longest.map((part) => part / length);
}

function lessMultiple(part: Row, [re, im]: Complex, row: Row): Row {
  return part.map(
    (value, k) => value - (k % 2 ? re * row[k] + im * row[k - 1] : re * row[k] - im * row[k + 1]),
  );
}

const totalSquare = (parts: Row[]): number => sumBy(parts, squareOf);

function fitRankOne(parts: Row[]): RowMultiples | undefined {
  const row = direction(parts);
  const multiples = parts.map((part) => overlapOf(row, part));
  return totalSquare(parts.map((part, k) => lessMultiple(part, multiples[k], row))) <=
    EXACT ** 2 * totalSquare(parts)
    ? { row, multiples }
    : undefined;
}

/** Real parts of multiples of one row have rank two. An orthonormal pair, joined, is that row or its conjugate. */
function fitRankTwo(parts: Row[]): RowMultiples | undefined {
  const single = fitRankOne(parts);
  if (single) return single;
  const first = direction(parts);
  const rest = parts.map((part) => lessMultiple(part, overlapOf(first, part), first));
  const second = fitRankOne(rest);
  return (
    second && {
      row: first.map((part, k) => (k % 2 ? second.row[k - 1] : part)),
      multiples: parts.map((part, k) => [overlapOf(first, part)[0], -second.multiples[k][0]]),
    }
  );
}

/** One level's part of the answer. */
interface Level {
  readonly step: number;
  readonly twiddles: Float64Array;
  /** The rows of this level's problem that had to be conjugated. */
  readonly flipped: number[];
}

/** Splits each problem, a list of rows, into a butterfly factor and problems of half the size. */
function split(
  problems: Problem[],
  step: number,
  manner: Manner,
  isTop: boolean,
  onRead: (entries: number) => void,
): [Level, Row[][]] | undefined {
  const half = problems[0].length / 2;
  const order = orderOfChoices(2 * half, choicesOf(2 * half, step));
  const halvesOf = (row: Row): Row[] =>
    [0, half].map((start) =>
      new Float64Array(2 * half).map((_, k) => row[2 * order[start + (k >> 1)] + (k & 1)]),
    );
  const level = { step, twiddles: new Float64Array(8 * half * problems.length), flipped: [] as number[] };
  const smaller = Array.from({ length: manner === 'untied' ? 2 * problems.length : 1 }, (): Row[] => []);
  for (const [group, rows] of problems.entries()) {
    for (let k = 0; k < half; k++) {
      onRead(4 * half);
      const [[a, b], [c, d]] = [k, k + half].map((row) => halvesOf(rows.at(row) as Row));
      let fits =
        manner === 'untied'
          ? [fitRankOne([a, c]), fitRankOne([b, d])]
          : [(manner === 'real' && isTop ? fitRankTwo : fitRankOne)([a, b, c, d])];
      if (!fits[0] && manner === 'real' && !isTop) {
        fits = [fitRankOne([a, b, conjugated(c), conjugated(d)])];
        level.flipped.push(k + half);
      }
      if (!fits.every((fit) => fit !== undefined)) return undefined;
      const multiples =
        fits.length > 1 ? [0, 1].flatMap((row) => fits.map((fit) => fit.multiples[row])) : fits[0].multiples;
      level.twiddles.set(multiples.flat(), 8 * (group * half + k));
      // The last factor takes in the 1×1 problems, which have length 1 but any phase.
      if (half === 1)
        level.twiddles.set(
          [a, b, ...(level.flipped.length > 0 ? [c, d].map(conjugated) : [c, d])].flatMap((part) => [
            ...part,
          ]),
          8 * group,
        );
      fits.forEach(({ row }, side) => smaller[fits.length * group + side].push(row));
    }
  }
  return [level, smaller];
}

function modelFrom(size: number, manner: Manner, extra: number, levels: Level[]): Model {
  // The real part is blind to conjugation, so a flipped row conjugates all that is built on it.
  levels.forEach(({ flipped }, depth) => {
    for (const { twiddles } of levels.slice(0, depth))
      for (const row of flipped)
        for (let pair = row; 8 * pair < twiddles.length; pair += size >> depth)
          for (let k = 1; k < 8; k += 2) twiddles[8 * pair + k] *= -1;
  });
  const shape = squareShape(size, {
    tied: manner !== 'untied',
    extraStep: extra > 0,
    realPart: manner === 'real',
  });
  const { modules, count } = modelLayout(shape);
  const [{ factors, choices }] = modules;
  const values = new Float64Array(2 * count);
  factors.forEach(({ start }, k) => values.set(levels[levels.length - 1 - k].twiddles, 2 * start));
  const steps = [...(extra > 0 ? [extra] : []), ...levels.map(({ step }) => step)];
  choices.forEach(
    ({ logit, kind }, k) => (values[2 * logit] = (steps[Math.floor(k / 3)] >> kind) & 1 ? CERTAIN : -CERTAIN),
  );
  return { ...shape, values };
}

/** For a square matrix whose size is a power of two. Nothing, if it is not of the form BP or Re BP. */
export function recoverBp({ rows: size, data }: ComplexArray): Model | undefined {
  const isReal = isRealArray({ data });
  for (const manner of ['tied', ...(isReal ? ['real' as const] : []), 'untied'] as const) {
    let budget = MAX_READINGS * size ** 2 + 1e5;
    const search = (problems: Problem[], isTop: boolean): Level[] | undefined => {
      if (problems[0].length === 1) return [];
      for (const step of problems[0].length > 2 ? STEPS : [0]) {
        checkpoint();
        const [level, smaller] =
          (budget > 0 && split(problems, step, manner, isTop, (entries) => (budget -= entries))) || [];
        const rest = smaller && search(smaller, false);
        if (level && rest) return [level, ...rest];
      }
      return undefined;
    };
    for (const extra of [0, ...STEPS.filter(Boolean)]) {
      const order = orderOfChoices(size, choicesOf(size, extra));
      const at = (row: number): Row =>
        new Float64Array(2 * size).map((_, k) => data[2 * (row + order[k >> 1] * size) + (k & 1)]);
      const levels = search([{ length: size, at }], true);
      if (levels) return modelFrom(size, manner, extra, levels);
    }
  }
  return undefined;
}
