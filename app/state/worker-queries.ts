import { useCallback } from 'react';
import type { Experiment } from '../../src/core/settings/experiment';
import type { Details, QueryName, Reply } from '../../src/core/pictures/run/queries';
import type { PictureData, PictureName, PictureRequest } from '../../src/core/pictures/kernel/registry';
import { useExperimentStore, useRuns } from './experiment-store';
import type { Run } from './runs';
import { useQuery, type QueryResult } from './useQuery';
import { pictureWorker } from './workers';

export function usePicture<Name extends PictureName>(
  name: Name,
  request: PictureRequest<Name> | undefined,
): QueryResult<PictureRequest<Name>, PictureData<Name>> {
  return useQuery(
    useCallback((asked: PictureRequest<Name>) => pictureWorker.computePicture(name, asked), [name]),
    request,
  );
}

/** The block of a hierarchy that a run's report pictures. */
export function openedPart(run: Run | undefined): number | undefined {
  return run?.report.trees?.spec.part?.block?.[0];
}

const OF_ALL_BLOCKS: readonly QueryName[] = ['hierarchy', 'plainRanks', 'block', 'throughput'];

/**
 * Asks about a run once it has ended, if it is still the present one. An answer about another run is never given,
 * but one to an earlier query is, until the next arrives.
 */
export function useRunQuery<Name extends QueryName>(
  run: Run | undefined,
  name: Name,
  details: Details<Name> | undefined,
): QueryResult<Details<Name>, Reply<Name>> {
  const { ask } = useExperimentStore();
  const isReady = useRuns(({ current }) => current?.id === run?.id && current?.state !== 'running');
  const opened = OF_ALL_BLOCKS.includes(name) ? undefined : openedPart(run);
  const { query, ...answer } = useQuery(
    useCallback(
      (asked: { id: number; experiment: Experiment; details: Details<Name>; opened?: number }) =>
        ask(asked.experiment, name, asked.details, asked.opened),
      [ask, name],
    ),
    run && isReady && details ? { id: run.id, experiment: run.experiment, details, opened } : undefined,
  );
  return query?.id === run?.id && query?.opened === opened ? { ...answer, query: query?.details } : {};
}
