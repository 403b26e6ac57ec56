// The numerics of a tool. They are in a module of their own, which the page never imports.
import { InputError } from '../errors';
import { MEMORY_LIMIT_BYTES } from '../settings/cost';
import { obstacleToRun } from './admission';
import type { Details, QueryName, Reply, Tool, ToolTypes } from './tool';

export interface RunContext<T extends ToolTypes> {
  emit(this: void, event: T['event']): void;
  readonly memoryLimit: number;
  /** A page draws the report, which then needs its pictures. */
  readonly isDrawn?: boolean;
}

/** Work that can pause at each `yield`, which gives it the milliseconds to work for until the next. */
export type Steps = Generator<void, void, number>;

/** Each open tool has its own, which keeps whatever the next run may reuse. */
export interface Runner<T extends ToolTypes = ToolTypes> {
  run(settings: T['settings'], context: RunContext<T>): Steps | void;
  readonly queries?: {
    readonly [Name in QueryName<T>]: (
      details: Details<T, Name>,
      settings: T['settings'],
      context: RunContext<T>,
    ) => Reply<T, Name>;
  };
  release?(): void;
}

/** A whole run on the calling thread. `hear` gets each event. */
export function runHere<T extends ToolTypes>(
  tool: Tool<T>,
  runner: Runner<T>,
  settings: T['settings'],
  { emit: hear, memoryLimit = MEMORY_LIMIT_BYTES, isDrawn }: Partial<RunContext<T>> = {},
): T['report'] {
  const obstacle = obstacleToRun(tool, settings, memoryLimit);
  if (obstacle) throw new InputError(obstacle);
  let report = tool.initial;
  const emit = (event: T['event']): void => {
    report = tool.fold(report, event);
    hear?.(event);
  };
  const steps = runner.run(settings, { emit, memoryLimit, isDrawn });
  while (steps && !steps.next(Infinity).done);
  return report;
}
