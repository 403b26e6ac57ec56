// What a block's rank depends on: its shape, and whether its boxes are neighbourhoods or combs.

import { patternShades } from '../../../../../src/core/pictures/shades';
import { operand, type WorkedStep } from './equation';
import { indices, rankOf, tabulate } from './small-matrices';
import { fioTurns, fourierTurns, type Phase, positions, smoothBlock, waveBlock } from './waves';

export const RANK_TOLERANCE = 1e-6;

/** The rank of a block of the DFT for every height that its area allows. */
export function ranksByShape(n: number, area: number): { rows: number; cols: number; rank: number }[] {
  return indices(Math.log2(n) + 1)
    .map((level) => ({ rows: 2 ** level, cols: area / 2 ** level }))
    .filter(({ cols }) => cols <= n)
    .map(({ rows, cols }) => ({
      rows,
      cols,
      rank: rankOf(waveBlock(fourierTurns, positions(n, rows), indices(cols)), RANK_TOLERANCE),
    }));
}

const SIZE = 1024;
const SIDE = 32;
const MAP_PIXELS = 64;

function boxesStep(name: string, phase: Phase, rows: number[], cols: number[]): WorkedStep {
  const xs = rows.map((row) => row / SIZE);
  const xis = cols.map((col) => col - SIZE / 2);
  const block = waveBlock(phase, xs, xis);
  const rank = rankOf(block, RANK_TOLERANCE);
  const holds = (members: number[], pixel: number): boolean =>
    members.some((member) => Math.floor((member * MAP_PIXELS) / SIZE) === pixel);
  const map = tabulate(MAP_PIXELS, MAP_PIXELS, (i, j) => [Number(holds(rows, i) && holds(cols, j)), 0]);
  return {
    equation: [
      operand(`in the ${name}`, block, { picture: patternShades(map), note: `${SIZE} × ${SIZE}` }),
      '→',
      operand('the block', block),
      '→',
      operand('divided out', smoothBlock(phase, xs, xis), { note: `rank ${rank}` }),
    ],
    readings: { rank },
  };
}

/** Blocks of one size and shape, whose boxes hold neighbours or every 32nd point. */
export function stridedBoxes(): WorkedStep[] {
  const rows = indices(SIDE, 2, SIZE / SIDE);
  const cols = indices(SIDE, 29, SIZE / SIDE);
  const steps = [
    boxesStep('DFT', fourierTurns, indices(SIDE, 5 * SIDE), indices(SIDE, 19 * SIDE)),
    boxesStep('DFT', fourierTurns, rows, cols),
    boxesStep('FIO', fioTurns, rows, cols),
    boxesStep('FIO', fioTurns, indices(SIDE, 7 * SIDE), indices(SIDE, 19 * SIDE)),
  ];
  const [neighbours, strided, fioStrided, fioNeighbours] = steps.map(({ readings }) => readings.rank);
  return steps.map((step) => ({
    ...step,
    readings: { ...step.readings, neighbours, strided, fioStrided, fioNeighbours },
  }));
}
