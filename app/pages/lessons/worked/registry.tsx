import type { ComponentProps, ComponentType } from 'react';
import { stridedBoxes } from './numerics/block-ranks';
import { skeletonizingGroups } from './numerics/elimination';
import { fillingIn } from './numerics/fft';
import { probingOneBlock } from './numerics/no-formula';
import { sweepingOneBlock } from './numerics/sweep';
import { tradingRowsForColumns } from './numerics/trade';
import { SteppedFigure } from './EquationFigure';
import { PlaneRanksFigure, ShapesFigure } from './RankFigures';
import { InterpolantFigure, InterpolatedBlockFigure, SkeletonColumnsFigure, TipFigure } from './TermFigures';
import { FFT_SIZE, WingsFigure } from './WingsFigure';

const STEPPED: Record<string, Omit<ComponentProps<typeof SteppedFigure>, 'id'>> = {
  'filling-in': {
    title: 'The zeros fill in',
    caption: 'Each factor doubles the nonzeros of the product.',
    compute: () => fillingIn(FFT_SIZE),
  },
  trade: {
    title: 'One step, for one pair',
    caption: 'Half the rows and twice the columns: the area stays, and so does the rank.',
    compute: tradingRowsForColumns,
  },
  strides: {
    title: 'Neighbours, or every 32nd point',
    caption: 'Strided boxes give the DFT rank 1, and an FIO full rank. Neighbours serve both.',
    compute: stridedBoxes,
  },
  sweep: {
    title: 'Sweeping one block',
    caption: 'An SVD narrows each block to its rank, and hands a small factor on to the next.',
    compute: sweepingOneBlock,
    sharesScale: true,
  },
  probing: {
    title: 'Probing one block',
    caption: 'A few products from each side give a block’s two bases, and the small matrix between them.',
    compute: probingOneBlock,
  },
  elimination: {
    title: 'One round of skeletonization',
    caption: 'The group’s skeleton S stays coupled to the others. The rest, R, is cut loose and eliminated.',
    compute: skeletonizingGroups,
  },
};

/** Figures that only the lessons have. They need no run, and all their state is in the view. */
export const WORKED_FIGURES: Readonly<Record<string, ComponentType | undefined>> = {
  wings: WingsFigure,
  shapes: ShapesFigure,
  interpolant: InterpolantFigure,
  'interpolated-block': InterpolatedBlockFigure,
  'skeleton-columns': SkeletonColumnsFigure,
  'plane-ranks': PlaneRanksFigure,
  tip: TipFigure,
  ...Object.fromEntries(
    Object.entries(STEPPED).map(([id, props]) => [id, () => <SteppedFigure id={id} {...props} />]),
  ),
};
