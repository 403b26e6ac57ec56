// One round of skeletonization on K*K, Inverse (4.3)–(4.7), with the whole matrix kept in sight.

import type { ComplexArray } from '../../../../../src/core/linalg/matrix';
import { logarithmShades } from '../../../../../src/core/pictures/shades';
import { type Operand, operand, type WorkedStep } from './equation';
import {
  entryOf,
  leastSquares,
  identityOf,
  indices,
  minus,
  pivotsOf,
  productOf,
  reciprocals,
  star,
  submatrix,
  svdOf,
  tabulate,
  withBlock,
  zerosOf,
} from './small-matrices';
import { normalMatrix } from './waves';

const SIZE = 128;
const GROUP = 32;
const SHOWN_GROUP = 1;
const DECADES = 5;
/** A little below the darkest colour, so that nothing that is dropped can be seen. */
const TOLERANCE = 10 ** -(DECADES + 0.5);

/** x*·a·x for a Hermitian a. The sparse x is always the right factor, where its zeros are skipped. */
function changeVariables(a: ComplexArray, x: ComplexArray): ComplexArray {
  return productOf(star(productOf(a, x)), x);
}

/** Takes from each of the columns `targets` a mixture of the columns `sources`, and the same for the rows. */
function subtractMixtures(
  a: ComplexArray,
  sources: number[],
  targets: number[],
  weights: ComplexArray,
): ComplexArray {
  const negated = minus(zerosOf(weights.rows, weights.cols), weights);
  return changeVariables(a, withBlock(identityOf(SIZE), sources, targets, negated));
}

interface Round {
  readonly skeleton: number[];
  readonly sorted: ComplexArray;
  readonly decoupled: ComplexArray;
  readonly eliminated: ComplexArray;
}

function skeletonizeGroup(a: ComplexArray, first: number): Round {
  const group = indices(GROUP, first);
  const others = indices(SIZE).filter((k) => !group.includes(k));
  const chosen = pivotsOf(submatrix(a, others, group), TOLERANCE)
    .map((pivot) => first + pivot)
    .sort((p, q) => p - q);
  const order = indices(SIZE).toSpliced(first, GROUP, ...chosen, ...group.filter((k) => !chosen.includes(k)));
  const sorted = submatrix(a, order, order);
  const skeleton = group.slice(0, chosen.length);
  const redundant = group.slice(chosen.length);

  const weights = leastSquares(submatrix(sorted, others, skeleton), submatrix(sorted, others, redundant));
  const decoupled = subtractMixtures(sorted, skeleton, redundant, weights);

  const own = submatrix(decoupled, redundant, redundant);
  const cleared = subtractMixtures(
    decoupled,
    redundant,
    skeleton,
    leastSquares(own, submatrix(decoupled, redundant, skeleton)),
  );
  const { right, values } = svdOf(own, 0);
  const scaling = productOf(right, reciprocals(values.map(Math.sqrt)));
  const eliminated = changeVariables(cleared, withBlock(identityOf(SIZE), redundant, redundant, scaling));
  return { skeleton, sorted, decoupled, eliminated };
}

function magnitudes(name: string, a: ComplexArray, more: Partial<Operand> = {}): Operand {
  // An exact zero would be left blank, and here it means no more than any other entry too small to matter.
  const visible = tabulate(a.rows, a.cols, (row, col) => [
    Math.hypot(...entryOf(a, row, col)) || TOLERANCE,
    0,
  ]);
  return operand(name, a, { picture: logarithmShades(visible, DECADES, 1), ...more });
}

export function skeletonizingGroups(): WorkedStep[] {
  const normal = normalMatrix(SIZE);
  const first = SHOWN_GROUP * GROUP;
  const round = skeletonizeGroup(normal, first);
  const active = [...round.skeleton];
  let all = round.eliminated;
  for (const start of indices(SIZE / GROUP, 0, GROUP).filter((other) => other !== first)) {
    const { skeleton, eliminated } = skeletonizeGroup(all, start);
    active.push(...skeleton);
    all = eliminated;
  }
  active.sort((p, q) => p - q);

  const kept = round.skeleton.length;
  const marks = [{ row: first, col: first, rows: GROUP, cols: GROUP }];
  const whole = [{ first, count: GROUP, label: 'group' }];
  const parts = [
    { first, count: kept, label: 'S' },
    { first: first + kept, count: GROUP - kept, label: 'R' },
  ];
  const inParts = { marks, colSpans: parts, rowSpans: parts };
  const sorted = magnitudes('sorted', round.sorted, inParts);
  const decoupled = magnitudes('subtracted', round.decoupled, inParts);
  const eliminated = magnitudes('eliminated', round.eliminated, inParts);
  const readings = {
    size: SIZE,
    group: GROUP,
    skeleton: kept,
    redundant: GROUP - kept,
    active: active.length,
  };
  return [
    [magnitudes('K*K', normal, { marks, colSpans: whole }), '→', sorted],
    [sorted, '→', decoupled],
    [decoupled, '→', eliminated],
    [magnitudes('every group', all), '→', magnitudes('what is left', submatrix(all, active, active))],
  ].map((equation) => ({ equation, readings }));
}
