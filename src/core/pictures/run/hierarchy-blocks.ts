// What the explorer shows of a hierarchy: its blocks, any one of them opened, and the ranks that plain low rank would need.
import { storedEntries } from '../../butterfly/butterfly';
import type { Hierarchy, OffDiagonalBlock } from '../../butterfly/hierarchy';
import { blockSpec, sampledRank } from '../../butterfly/hodbf';
import { rowsToTrust } from '../../butterfly/id';
import { InputError } from '../../errors';
import { maxOf } from '../../numbers';
import { buildObserver } from '../../pipeline/build/build-events';
import type { RunEvent } from '../../pipeline/events';
import type { Factorization } from '../../pipeline/build/factorize';

export interface BlockOutline {
  readonly part: number;
  readonly level: number;
  readonly firstRow: number;
  readonly firstCol: number;
  readonly rows: number;
  readonly cols: number;
  readonly factors: number;
  /** The highest among its pairs of boxes. */
  readonly rank: number;
  readonly entries: number;
}

export interface LevelRanks {
  readonly side: number;
  readonly butterfly: number;
  readonly plain: number;
  /** The sample ran out, so the plain rank is higher still. */
  readonly isLowerBound: boolean;
}

/** Smaller blocks could not be pointed at. */
const DRAWN_LEVELS = 7;
const MAX_SAMPLE = 1024;

function hierarchyOf({ hierarchy }: Factorization): Hierarchy {
  if (!hierarchy) throw new InputError('These factors are no hierarchy.');
  return hierarchy;
}

function rankOf({ levels }: OffDiagonalBlock): number {
  return Math.max(...levels.map(({ ranks }) => maxOf(ranks)));
}

export function outlineBlocks(factors: Factorization): BlockOutline[] {
  return hierarchyOf(factors)
    .blocks.slice(0, 2 ** (DRAWN_LEVELS + 1))
    .flatMap((block, part) => ({
      part,
      level: 31 - Math.clz32(part),
      firstRow: block.firstRow,
      firstCol: block.firstCol,
      rows: block.rowTree.order.length,
      cols: block.colTree.order.length,
      factors: block.links.length,
      rank: rankOf(block),
      entries: storedEntries(block),
    }));
}

export function blockAtPart(factors: Factorization, part: number): OffDiagonalBlock {
  const { blocks } = hierarchyOf(factors);
  return blocks[part] ?? blocks[2];
}

/** The events that make a run's report picture this block, as if it had been built last. */
export function openBlock(factors: Factorization, asked: number): RunEvent[] {
  const part = asked < hierarchyOf(factors).blocks.length ? asked : 2;
  const { rowTree, colTree, links, levels } = blockAtPart(factors, part);
  const events: RunEvent[] = [];
  const observer = buildObserver((event) => event.type !== 'progress' && events.push(event));
  observer.onTrees(blockSpec(factors.spec, part), rowTree, colTree, rowTree.depth);
  observer.onStep({ stage: 'skeletons', label: 'The block that you opened', fraction: 1, links });
  return [...events, { type: 'factorized', summary: factors.summary, levels }];
}

/** On each level, for the block that stores most: its rank as a butterfly, and as one product of two. */
export function ranksByLevel(factors: Factorization): LevelRanks[] {
  const { blocks, rowTree } = hierarchyOf(factors);
  const truncation = { relative: factors.summary.tol ?? Math.max(1e-14, factors.summary.error) };
  return Array.from({ length: rowTree.depth }, (_, above) => {
    const first = 2 ** (above + 1);
    const counts = blocks.slice(first, 2 * first).map(storedEntries);
    const part = first + counts.indexOf(maxOf(counts));
    const side = blocks[part].rowTree.order.length;
    let sample = 32;
    let plain: number;
    do plain = sampledRank(blockSpec(factors.spec, part), 0, 0, (sample *= 2), truncation);
    while (rowsToTrust(plain) > sample && sample < Math.min(side, MAX_SAMPLE));
    return {
      side,
      butterfly: rankOf(blocks[part]),
      plain,
      isLowerBound: rowsToTrust(plain) > sample && sample < side,
    };
  });
}
