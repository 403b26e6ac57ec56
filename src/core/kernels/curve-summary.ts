import type { Obstacle } from './curves';

/** How a curve was understood. It is closed where it is part of a loop, which other curves may complete. */
export type TakenAs = 'open' | 'closed' | 'partly closed' | 'retraced';

export interface CurveSummary {
  readonly takenAs: TakenAs;
  /** Without what was traced before. */
  readonly length: number;
}

export function summariesOf({ curves, strands }: Obstacle): CurveSummary[] {
  const lengths = curves.map(() => ({ open: 0, closed: 0 }));
  for (const { curve, from, to, isClosed } of strands)
    lengths[curve][isClosed ? 'closed' : 'open'] += to - from;
  return lengths.map(({ open, closed }) => ({
    takenAs: closed > 0 ? (open > 0 ? 'partly closed' : 'closed') : open > 0 ? 'open' : 'retraced',
    length: open + closed,
  }));
}
