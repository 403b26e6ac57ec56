import { type ReactNode, use } from 'react';
import type { Rows } from '../../../../src/core/formats/csv';
import { type Equation, operandsOf, type WorkedStep } from './numerics/equation';
import { Segmented } from '../../../controls/Choice';
import { MatrixEquation } from './MatrixEquation';
import { Figure, type FigureProps } from '../../../plots/parts/Figure';
import { clamp } from '../../../plots/parts/geometry';
import { FigureHostContext } from '../../../plots/parts/host';
import { shadesRows } from '../../../plots/parts/shade-values';
import { useExperimentStore, useView } from '../../../state/experiment-store';
import { PrintingContext } from '../modes';
import { useWorked } from './useWorked';

interface EquationFigureProps extends Omit<FigureProps, 'data' | 'children'> {
  readonly equation: Equation | undefined;
  readonly others?: readonly Equation[];
}

const PRINTED_STEP_HEIGHT = 220;

function rowsOf(equation: Equation): Rows {
  return [
    ['matrix', 'row', 'column', 'phase or size'],
    ...operandsOf(equation).flatMap(({ name, picture }) =>
      shadesRows(picture)
        .slice(1)
        .map((row) => [name, ...row]),
    ),
  ];
}

export function EquationFigure({ equation, others, ...figure }: EquationFigureProps): ReactNode {
  return (
    <Figure
      height={(width) => clamp(0.42 * width, 230, 360)}
      placeholder="Computing…"
      {...figure}
      data={() => rowsOf(equation ?? [])}
    >
      {equation && ((size) => <MatrixEquation {...size} equation={equation} others={others} />)}
    </Figure>
  );
}

interface SteppedFigureProps extends Pick<FigureProps, 'id' | 'title' | 'caption'> {
  /** It must be a stable function. */
  readonly compute: () => WorkedStep[];
  readonly sharesScale?: boolean;
}

/** A worked example, a step at a time. Paper cannot be stepped through, so it gets them all. */
export function SteppedFigure({ compute, sharesScale, ...figure }: SteppedFigureProps): ReactNode {
  const { changeView } = useExperimentStore();
  const host = use(FigureHostContext);
  const isPrinting = use(PrintingContext) !== undefined;
  const { value: steps = [] } = useWorked(compute);
  const stage = Math.min(useView('stage') ?? 0, steps.length - 1);
  const shown = steps.at(stage);
  const common = {
    ...figure,
    readings: shown?.readings,
    others: sharesScale ? steps.map(({ equation }) => equation) : undefined,
  };
  if (isPrinting && shown)
    return steps.map(({ equation }, k) => (
      <FigureHostContext key={k} value={{ ...host, title: `Step ${k + 1}`, height: PRINTED_STEP_HEIGHT }}>
        <EquationFigure {...common} equation={equation} />
      </FigureHostContext>
    ));
  return (
    <EquationFigure
      {...common}
      equation={shown?.equation}
      controls={
        <Segmented
          label="Step"
          value={String(stage)}
          options={steps.map((_, k) => ({ value: String(k), label: k === 0 ? 'Step 1' : String(k + 1) }))}
          onChange={(value) => changeView({ stage: Number(value) })}
        />
      }
    />
  );
}
