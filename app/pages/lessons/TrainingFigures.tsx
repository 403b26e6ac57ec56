import type { ReactNode } from 'react';
import { useTool } from '../../state/useTool';
import {
  LearnedFactorsFigure,
  LossFigure,
  MatchFigure,
  PermutationFigure,
  TwiddleFigure,
} from '../train/ModelFigures';
import { PlayControls } from '../train/PlayControls';
import { TRAIN } from '../train/useTrainer';

/** All of them, of which the lesson's host lets through those that it names. */
export function TrainingFigures(): ReactNode {
  const trainer = useTool(TRAIN);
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
