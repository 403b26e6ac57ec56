import { use, useEffect, useState } from 'react';
import { messageOf } from '../../../src/core/errors';
import type { TrainRequest } from '../../../src/core/learning/trainer';
import type { Training } from '../../../src/core/learning/training';
import type { PicturedTraining } from '../../../src/core/pictures/training/model-pictures';
import type { Ticket } from '../../../src/workers/engine';
import { VisibleContext } from '../../plots/parts/WhenVisible';
import { useQuery } from '../../state/useQuery';
import { fullEngine } from '../../state/workers';

export interface Trained {
  /** The latest that arrived, which may be for earlier settings. */
  readonly state?: PicturedTraining;
  readonly stale: boolean;
  readonly error?: string;
  readonly isPlaying: boolean;
  readonly setPlaying: (isPlaying: boolean) => void;
  readonly step: () => void;
  readonly reset: () => void;
}

const FRAME_MILLISECONDS = 45;

const askTrainer = (request: TrainRequest): Promise<PicturedTraining> =>
  fullEngine.reply<PicturedTraining>(request);

/** Drives a training run tick by tick. Pausing is just not asking for more. */
export function useTrainer(training: Training | undefined, isFast: boolean, startsPlaying = true): Trained {
  const key = JSON.stringify(training) as string | undefined;
  const isVisible = use(VisibleContext);
  const fresh = { key, ticks: 0, isPlaying: startsPlaying, isDragging: false };
  const [moved, setMoved] = useState(fresh);
  const course = moved.key === key ? moved : fresh;
  const [answer, setAnswer] = useState<{
    key?: string;
    asked?: number;
    state?: PicturedTraining;
    error?: string;
  }>({});
  const { ticks, isPlaying, isDragging } = course;
  useEffect(() => {
    if (key === undefined || !isVisible) return undefined;
    let ticket: Ticket | undefined;
    let isWanted = true;
    const request = {
      training: JSON.parse(key) as Training,
      ticks,
      milliseconds: isDragging ? FRAME_MILLISECONDS : 0,
      wanted: ['pictures', 'rivals'],
    } as const;
    fullEngine
      .reply<PicturedTraining>(request, (given) => (ticket = given))
      .then(
        (state) => isWanted && setAnswer({ key, asked: ticks, state }),
        (error: unknown) =>
          isWanted && setAnswer(({ state }) => ({ key, asked: ticks, state, error: messageOf(error) })),
      );
    return () => {
      isWanted = false;
      ticket?.stop();
    };
  }, [key, ticks, isDragging, isVisible]);
  const isCurrent = answer.key === key && !answer.error;
  const reached =
    isCurrent && answer.asked === ticks && !answer.state?.summary ? answer.state?.ticks : undefined;
  useEffect(() => {
    if (!isPlaying || reached === undefined) return undefined;
    const timer = setTimeout(
      () => setMoved({ key, ticks: reached + 1, isPlaying, isDragging: isFast }),
      isFast ? 0 : FRAME_MILLISECONDS,
    );
    return () => clearTimeout(timer);
  }, [key, isPlaying, isFast, reached]);
  const isOver =
    answer.key === key &&
    (answer.error !== undefined || (answer.asked === ticks && answer.state?.summary !== undefined));
  return {
    state: answer.state,
    stale: !isCurrent && answer.state !== undefined,
    error: answer.key === key ? answer.error : undefined,
    isPlaying: isPlaying && !isOver,
    setPlaying: (plays) => setMoved(isOver ? { ...fresh, isPlaying: true } : { ...course, isPlaying: plays }),
    step: () =>
      reached !== undefined && setMoved({ key, ticks: reached + 1, isPlaying: false, isDragging: false }),
    reset: () => setMoved({ ...fresh, isPlaying: false }),
  };
}

/** More about a run that has ended. */
export function useFinished(
  training: Training,
  { state, stale }: Trained,
  more: Omit<TrainRequest, 'training'>,
): PicturedTraining | undefined {
  const isFinished = state?.summary !== undefined && !stale;
  const { query, value } = useQuery(askTrainer, isFinished ? { training, ...more } : undefined);
  return isFinished && JSON.stringify(query?.training) === JSON.stringify(training) ? value : undefined;
}
