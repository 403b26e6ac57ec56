// What is known of a run before it starts: whether it can, and what it shares with the last one.
import { CACHE_STAGES, type CacheStage, settingsUpTo } from '../settings/field';
import { describeShortage } from '../settings/limits';
import type { Tool, ToolTypes } from './tool';

export function obstacleToRun<T extends ToolTypes>(
  tool: Tool<T>,
  settings: T['settings'],
  memoryLimit: number,
): string | undefined {
  if (tool.obstacle) return tool.obstacle(settings, memoryLimit);
  return describeShortage(tool.cost(settings, [])?.bytes ?? 0, memoryLimit, tool.remedy);
}

/** For each stage in turn. Two runs share a stage's results if its key and those before it are equal. */
export function cacheKeys<T extends ToolTypes>(tool: Tool<T>, settings: T['settings']): string[] {
  const keys = tool.keys?.(settings);
  return CACHE_STAGES.map((stage) =>
    JSON.stringify(keys?.[stage] ?? settingsUpTo(stage, tool.fields, settings)),
  );
}

export function sharedStages(keys: readonly string[], held: readonly string[] = []): CacheStage[] {
  return CACHE_STAGES.filter((_, last) => keys.slice(0, last + 1).every((key, k) => key === held[k]));
}
