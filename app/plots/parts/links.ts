// Names and sizes of the factors in a chain.

import type { Link } from '../../../src/core/butterfly/butterfly';
import { blockCount, entryCount, type Layout } from '../../../src/core/linalg/layout';
import type { Placed } from '../../../src/core/linalg/window';
import { count, superscript } from '../../../src/core/units';

/** The level is in brackets, so that it does not read as a power. */
export function linkName({ symbol, level, side }: Link): string {
  return `${symbol}${symbol === 'G' || symbol === 'H' ? `⁽${superscript(level)}⁾` : ''}${side === 'col' ? '*' : ''}`;
}

interface Measures {
  readonly entries: number;
  /** The mean rows and columns of a block, rounded. */
  readonly block: readonly [rows: number, cols: number];
}

const measured = new WeakMap<Layout, Measures>();

/** Remembered, as a large factor has too many blocks to count on every move of the pointer. */
export function measuresOf({ layout, adjoint }: Placed): Measures {
  let measures = measured.get(layout);
  if (!measures) {
    const blocks = blockCount(layout);
    measures = {
      entries: entryCount(layout),
      block: [Math.round(layout.rows / blocks), Math.round((layout.cols * layout.groupSize) / blocks)],
    };
    measured.set(layout, measures);
  }
  return adjoint ? { ...measures, block: [measures.block[1], measures.block[0]] } : measures;
}

export function totalEntries(links: readonly Link[]): number {
  return links.reduce((total, link) => total + measuresOf(link).entries, 0);
}

/** A factor that keeps all its columns stores only their order. */
export function storedText(link: Link, unit = ''): string {
  const { entries } = measuresOf(link);
  return entries === 0 ? 'only picks' : `${count(entries)}${unit}`;
}
