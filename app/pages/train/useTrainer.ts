// How the page, and a lesson, use the tool.
import { useLayoutEffect } from 'react';
import { ROUTES } from '../../../src/core/learning/routes';
import type { Details, QueryName, Reply } from '../../../src/core/tools/tool';
import { tool, type TrainTypes } from '../../../src/core/tools/train/tool';
import { useSettings } from '../../state/experiment-store';
import { readingOf, type ToolUse } from '../../state/tool-use';
import { type UsedTool, useOpenTool, useToolQuery } from '../../state/useTool';

/** It can be watched and paused from its first step, so it never waits. */
export const TRAIN: ToolUse<TrainTypes> = { tool, patience: () => Infinity };

const FRAME_MILLISECONDS = 45;

export type Trainer = UsedTool<TrainTypes>;

/** By default only a small run is slowed down. */
export function useIsFast(): boolean {
  return useSettings((route) => {
    const { n, method } = readingOf(tool, route).settings;
    return (route.view.pace ?? (n <= 64 && ROUTES[method].alwaysDescends ? 'watch' : 'fast')) === 'fast';
  });
}

export function usePace(isFast: boolean): void {
  const open = useOpenTool(TRAIN);
  useLayoutEffect(
    () =>
      open.setPace(isFast ? { work: FRAME_MILLISECONDS, rest: 0 } : { work: 0, rest: FRAME_MILLISECONDS }),
    [open, isFast],
  );
}

/** More about a training that has ended. */
export function useFinished<Name extends QueryName<TrainTypes>>(
  { open, run, final }: Trainer,
  name: Name,
  details: Details<TrainTypes, Name>,
): Reply<TrainTypes, Name> | undefined {
  return useToolQuery(open, final && run, name, details).value;
}
