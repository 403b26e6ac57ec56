// The product's figures by their names. Each page's are fetched only for a lesson that shows one.

import { lazy, type ComponentType } from 'react';

function lazyFigure<Name extends string>(
  load: () => Promise<Record<Name, ComponentType>>,
  name: Name,
): ComponentType {
  return lazy<ComponentType>(async () => ({ default: (await load())[name] }));
}

const rule = lazyFigure(() => import('../factorize/RuleFigures'), 'RuleFigures');
const partition = lazyFigure(() => import('../factorize/PlaneFigures'), 'PartitionFigures');
const normal = lazyFigure(() => import('../solve/InverseFigures'), 'NormalFigures');
const training = lazyFigure(() => import('./TrainingFigures'), 'TrainingFigures');

export const FIGURES: Readonly<Record<string, ComponentType | undefined>> = {
  factors: lazyFigure(() => import('../factorize/ChainFigure'), 'ChainFigure'),
  matrix: lazyFigure(() => import('../factorize/MatrixFigure'), 'MatrixFigure'),
  inspector: lazyFigure(() => import('../factorize/InspectorFigure'), 'InspectorFigure'),
  rectangle: rule,
  'rank-area': rule,
  lens: lazyFigure(() => import('../factorize/LensFigure'), 'LensFigure'),
  wiring: lazyFigure(() => import('../factorize/WiringFigure'), 'WiringFigure'),
  fill: lazyFigure(() => import('../factorize/FillFigure'), 'FillFigure'),
  ranks: lazyFigure(() => import('../factorize/RanksFigure'), 'RanksFigure'),
  flow: lazyFigure(() => import('../factorize/FlowFigure'), 'FlowFigure'),
  partition,
  'pair-values': partition,
  eigenvalues: lazyFigure(() => import('../factorize/SpectraFigures'), 'EigenvalueFigure'),
  normal,
  outer: normal,
  peeling: lazyFigure(() => import('../solve/InverseFigures'), 'PeelingFigure'),
  skeletons: lazyFigure(() => import('../solve/InverseFigures'), 'SkeletonFigure'),
  race: lazyFigure(() => import('../solve/RaceFigure'), 'RaceFigure'),
  strips: lazyFigure(() => import('../solve/RaceSpectra'), 'StripsFigure'),
  bound: lazyFigure(() => import('../solve/RaceSpectra'), 'BoundFigure'),
  cost: lazyFigure(() => import('../solve/Verdict'), 'CostFigure'),
  ...Object.fromEntries(
    ['match', 'learned-factors', 'twiddles', 'permutation', 'loss'].map((id) => [id, training]),
  ),
};
