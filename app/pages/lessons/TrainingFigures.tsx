import type { ReactNode } from 'react';
import {
  LearnedFactorsFigure,
  LossFigure,
  MatchFigure,
  PermutationFigure,
  TwiddleFigure,
} from '../train/ModelFigures';
import { PlayControls } from '../train/PlayControls';
import { useTrainer } from '../train/useTrainer';

/** All of them, of which the lesson's host lets through those that it names. */
export function TrainingFigures(): ReactNode {
  const trainer = useTrainer();
  return (
    <>
      <MatchFigure trainer={trainer} controls={<PlayControls trainer={trainer} />} />
      <LearnedFactorsFigure trainer={trainer} />
      <PermutationFigure trainer={trainer} />
      <TwiddleFigure trainer={trainer} />
      <LossFigure trainer={trainer} />
    </>
  );
}
