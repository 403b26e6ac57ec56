import { useState } from 'react';
import type { DampingPath, PlainIterate } from '../../../src/core/pipeline/events';
import { pathKey } from '../../../src/core/settings/reuse';
import { dampingOf } from '../../../src/core/settings/solvers';
import { type Run, usePageExperiment, useRuns } from '../../state/experiment-store';

export interface ShownDamping {
  readonly run: Run;
  readonly path: DampingPath;
  /** The λ of the settings, which is 0 where `auto` found no case for damping. */
  readonly damp: number;
  /** Its solution or, until a run has found that, the nearest on the path. */
  readonly solution: Pick<PlainIterate, 'error' | 'estimate'> & { readonly damp: number };
  readonly stale: boolean;
}

/** The path stays while runs for other λ come and go, so that the pictures follow the slider at once. */
export function useDamping(): ShownDamping | undefined {
  const experiment = usePageExperiment();
  const current = useRuns((runs) => runs.current);
  const [kept, setKept] = useState<Run>();
  if (current?.report.damping && current !== kept) setKept(current);
  const path = kept?.report.damping?.path;
  const asked = dampingOf(experiment);
  if (!kept || !path?.points.length || asked === undefined) return undefined;
  const damp = asked === 'auto' ? path.chosen : asked;
  const distanceOf = (point: { damp: number }): number =>
    damp > 0 ? Math.abs(Math.log(point.damp / damp)) : point.damp;
  const nearest = path.points.reduce((best, next) => (distanceOf(next) < distanceOf(best) ? next : best));
  const solved = Object.values(kept.report.solves).findLast(
    (solve) => solve?.damp === damp && solve.outcome === 'converged',
  );
  const exact = solved && kept.report.traces[solved.contender]?.at(-1);
  return {
    run: kept,
    path,
    damp,
    solution: exact ? { ...exact, damp } : nearest,
    stale: JSON.stringify(pathKey(kept.settings)) !== JSON.stringify(pathKey(experiment)),
  };
}
