import { useCallback } from 'react';
import type { Experiment } from '../../src/core/settings/experiment';
import type { Details, QuestionName, Reply } from '../../src/core/pictures/queries';
import type { Painting, PaintingName, PaintingRequest } from '../../src/core/pictures/registry';
import { useDesk, useRuns } from './experiment-store';
import type { Run } from './runs';
import { useAnswer, type Answer } from './useQuery';
import { painter } from './workers';

export function usePainting<Name extends PaintingName>(
  name: Name,
  request: PaintingRequest<Name> | undefined,
): Answer<PaintingRequest<Name>, Painting<Name>> {
  return useAnswer(
    useCallback((asked: PaintingRequest<Name>) => painter.paint(name, asked), [name]),
    request,
  );
}

/**
 * Asks about a run once it has ended, if it is still the present one. An answer about another run is never given,
 * but one to an earlier question is, until the next arrives.
 */
export function useReply<Name extends QuestionName>(
  run: Run | undefined,
  name: Name,
  details: Details<Name> | undefined,
): Answer<Details<Name>, Reply<Name>> {
  const { ask } = useDesk();
  const isReady = useRuns(({ current }) => current?.id === run?.id && current?.state !== 'running');
  const { question, ...answer } = useAnswer(
    useCallback(
      (asked: { id: number; experiment: Experiment; details: Details<Name> }) =>
        ask(asked.experiment, name, asked.details),
      [ask, name],
    ),
    run && isReady && details ? { id: run.id, experiment: run.experiment, details } : undefined,
  );
  return question?.id === run?.id ? { ...answer, question: question?.details } : {};
}
