// The thin binding of an open tool to React.
import { use as useContext, useCallback, useLayoutEffect, useMemo } from 'react';
import { useStore } from 'zustand';
import type { AnyFinding, Details, QueryName, Reply, ToolTypes } from '../../src/core/tools/tool';
import type { OpenTool, Run, Runs } from '../../src/workers/open-tool';
import { VisibleContext } from '../plots/parts/WhenVisible';
import { useExperimentStore, useRunRoute, useSettings } from './experiment-store';
import { readingOf, settingsFor, type ToolUse } from './tool-use';
import { type QueryResult, useQuery } from './useQuery';

export function useOpenTool<T extends ToolTypes>(use: ToolUse<T>): OpenTool<T> {
  const store = useExperimentStore();
  return useSettings((route) => store.open(use, route));
}

export function useToolRuns<T extends ToolTypes, Value>(
  use: ToolUse<T>,
  select: (runs: Runs<T>) => Value,
): Value {
  return useStore(useOpenTool(use).runs, select);
}

/** Keeps the tool's run in step with the settings, while the caller is in view. One component does so for each tool. */
export function useFollowing<T extends ToolTypes>(use: ToolUse<T>): void {
  const store = useExperimentStore();
  const open = useOpenTool(use);
  const page = useSettings((route) => route.page);
  const isVisible = useContext(VisibleContext);
  useLayoutEffect(() => (isVisible ? store.follow(use) : undefined), [store, use, open, page, isVisible]);
}

export interface UsedTool<T extends AnyFinding> {
  readonly open: OpenTool<T>;
  /** As the address has them, and as the page runs them. */
  readonly given: T['settings'];
  readonly settings: T['settings'];
  readonly change: (changes: Partial<T['settings']>) => void;
  readonly run?: Run<T>;
  /** The latest that any run has found, and that run's settings. */
  readonly found?: T['report']['found'];
  readonly answered?: T['settings'];
  /** That run is another than the present one. */
  readonly stale: boolean;
  /** If it ended before it was done: how far it had come. */
  readonly cutShort?: string;
  /** What the present run has found, once it is done. */
  readonly final?: T['report']['found'];
}

export function useTool<T extends AnyFinding>(use: ToolUse<T>): UsedTool<T> {
  const store = useExperimentStore();
  const route = useRunRoute();
  const open = useOpenTool(use);
  const { current, drawn } = useStore(open.runs);
  const stale = drawn !== undefined && drawn.id !== current?.id;
  return {
    ...{ open, stale },
    given: readingOf(use.tool, route).settings,
    settings: useMemo(() => settingsFor(use, route), [use, route]),
    change: (changes) => store.change(use.tool, changes),
    run: current,
    found: drawn?.report.found,
    answered: drawn?.settings,
    cutShort:
      drawn && drawn.state !== 'done' && (stale || drawn.seconds !== undefined)
        ? (drawn.report.progress?.label ?? '')
        : undefined,
    final: current?.state === 'done' ? current.report.found : undefined,
  };
}

/**
 * Asks about a run whenever the details change. An answer about another run is never given, but one to earlier details
 * is, until the next arrives. A new `moment` asks again.
 */
export function useToolQuery<T extends ToolTypes, Name extends QueryName<T>>(
  open: OpenTool<T>,
  run: { readonly id: number | string } | undefined,
  name: Name,
  details: Details<T, Name> | undefined,
  moment?: unknown,
): QueryResult<Details<T, Name>, Reply<T, Name>> {
  const { query, ...answer } = useQuery(
    useCallback(
      (asked: { id: number | string; details: Details<T, Name> }, signal: AbortSignal) =>
        open.ask(name, asked.details, signal),
      [open, name],
    ),
    run && details ? { id: run.id, details, ...{ moment } } : undefined,
  );
  return query?.id === run?.id ? { ...answer, query: query?.details } : { cancel: answer.cancel };
}
