import { use, type ReactNode } from 'react';
import {
  LearnedFactorsFigure,
  LossFigure,
  MatchFigure,
  PermutationFigure,
  TwiddleFigure,
} from '../train/ModelFigures';
import { PlayControls } from '../train/PlayControls';
import { TrainerContext } from './step-state';

/** All of them, of which the lesson's host lets through those that it names. */
export function TrainingFigures(): ReactNode {
  const trainer = use(TrainerContext);
  return (
    trainer && (
      <>
        <MatchFigure trainer={trainer} controls={<PlayControls trainer={trainer} />} />
        <LearnedFactorsFigure trainer={trainer} />
        <PermutationFigure trainer={trainer} />
        <TwiddleFigure trainer={trainer} />
        <LossFigure trainer={trainer} />
      </>
    )
  );
}
