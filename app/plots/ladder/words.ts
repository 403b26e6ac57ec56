// What the ladder says of itself. Each sentence follows from the ranks that it shows.
import type { Window } from '../../../src/core/linalg/window';
import { count } from '../../../src/core/units';
import { type Part, squarest } from './part';

type Words = [lead: string, rest: string];

/** Ranks within this factor of each other count as level. */
const LEVEL = 1.25;

export function aboutCuts(part: Part, whole: Window): Words {
  const { cuts, window } = part;
  const { rank, isFull, tiles } = squarest(part);
  const shown = count(Math.round(rank));
  const blocks = tiles.filter((tile) => tile.window.rows * tile.window.cols > 0).length;
  if (tiles.length === 1) return ['It is one block.', `It has rank ${shown}.`];
  const isWhole = window.rows === whole.rows && window.cols === whole.cols;
  const lead = `Cut ${isWhole ? `the ${count(whole.rows)} × ${count(whole.cols)} matrix K` : 'the outlined part of K'} into ${blocks} blocks${blocks === tiles.length ? ' of equal area' : ''}.`;
  if (isFull) return [lead, 'Here their rank is about as high as it can be.'];
  if (cuts.length === 1) return [lead, `Their mean rank is ${shown}.`];
  if (cuts.every((cut) => cut.tiles.every((tile) => tile.rank === 1)))
    return [lead, 'Tall or wide, each has rank 1.'];
  return cuts.every((cut) => cut.rank < LEVEL * rank && rank < LEVEL * cut.rank)
    ? [lead, `Tall or wide, their mean rank stays near ${shown}.`]
    : [lead, `Their mean rank is at most ${count(Math.round(Math.max(...cuts.map((cut) => cut.rank))))}.`];
}

export function aboutSteps(part: Part, factors: number): Words {
  if (part.cuts.length === 1)
    return [
      'No factor stands between two cuts,',
      'as there is only one. Each block is just a tall matrix times a wide one. More cuts take a larger N, or another number of pairs.',
    ];
  const few = { 2: 'two', 4: 'four', 8: 'eight' }[part.arity];
  if (squarest(part).isFull)
    return [
      'That saves little.',
      `Each row of a factor still has ${few} cells. But a cell is as large as its blocks’ ranks.`,
    ];
  return [
    `So K splits into ${factors} sparse factors, ${part.cuts.length - 1} of them drawn.`,
    `A block of rank r packs its inputs into r numbers. It lies within ${few} outlined blocks of the cut before, and needs only theirs. So a factor has ${few} cells in each row, each a small matrix.`,
  ];
}
