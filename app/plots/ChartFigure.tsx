import type { ReactNode } from 'react';
import { type Chart, chartRows, LineChart } from './LineChart';
import { Figure, type FigureProps } from './parts/Figure';

interface ChartFigureProps extends Omit<FigureProps, 'data' | 'children'> {
  readonly chart: Chart | undefined;
}

/** A figure that is one line chart. */
export function ChartFigure({ chart, ...figure }: ChartFigureProps): ReactNode {
  return (
    <Figure {...figure} data={() => (chart ? chartRows(chart) : [])}>
      {chart &&
        ((size) => (
          <LineChart
            {...size}
            chart={chart}
            label={`${figure.title}: ${chart.y.label} against ${chart.x.label}`}
          />
        ))}
    </Figure>
  );
}
