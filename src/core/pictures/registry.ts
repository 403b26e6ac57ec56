import { traceFlow } from './flow';
import { sceneOf } from '../signals/images';
import { inspectBlock } from './inspection';
import { columnShares, partitionOf } from './partition';
import { tracePeeling } from './peeling-steps';
import { kernelShades } from './picture';
import { measureRanks } from './rectangles';

/** What the painter can be asked. None of it needs a run. */
export const PAINTINGS = {
  kernel: kernelShades,
  block: inspectBlock,
  ranks: measureRanks,
  flow: traceFlow,
  scene: sceneOf,
  partition: partitionOf,
  columns: columnShares,
  peeling: tracePeeling,
};

export type PaintingName = keyof typeof PAINTINGS;
export type PaintingRequest<Name extends PaintingName> = Parameters<(typeof PAINTINGS)[Name]>[0];
export type Painting<Name extends PaintingName> = ReturnType<(typeof PAINTINGS)[Name]>;

export function paint(name: PaintingName, request: unknown): unknown {
  return PAINTINGS[name](request as never);
}
