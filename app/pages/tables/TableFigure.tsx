import type { ReactNode } from 'react';
import type { ComparedRow, PaperTable } from '../../../src/core/studies/table';
import { tableAsRows } from '../../../src/core/studies/table-text';
import { scientific } from '../../../src/core/units';
import { ChartFigure } from '../../plots/ChartFigure';
import { HeatMaps, heatMapsHeight } from '../../plots/HeatMaps';
import type { Chart, Point, Series } from '../../plots/LineChart';
import { Figure } from '../../plots/parts/Figure';
import { MARKER_NAMES } from '../../plots/parts/markers';

function pointsOf(rows: readonly ComparedRow[], column: number): Point[] {
  return rows.flatMap(({ n, cells }): Point[] =>
    cells[column].ours === undefined ? [] : [[n, cells[column].ours]],
  );
}

function chartOf(table: PaperTable, rows: readonly ComparedRow[]): Chart {
  const charted = table.charted ?? 0;
  const settings = [...new Set(rows.map(({ setting }) => setting))];
  return {
    x: { label: table.dimension ? 'n, points on each axis' : 'N', type: 'size' },
    y: { label: table.columns[charted].heading.replace('Error', 'error'), type: 'log' },
    series: settings.flatMap((setting, k): Series[] => {
      const own = rows.filter((row) => row.setting === setting);
      const name = `${table.setting} ${scientific(setting)}`;
      const marker = MARKER_NAMES[k];
      return [
        {
          label: `${name}, paper`,
          colour: 'var(--faint)',
          dash: '4 3',
          marker,
          points: own.map(({ n, cells }) => [n, cells[charted].papers ?? NaN]),
        },
        {
          label: `${name}, here`,
          colour: 'var(--accent)',
          marker,
          points: pointsOf(own, charted),
        },
      ];
    }),
  };
}

const COLUMN_COLOURS = ['var(--accent)', 'var(--col)'];

/** Where the paper has no figures, our columns are set beside each other. */
function measuredChartOf(table: PaperTable, rows: readonly ComparedRow[]): Chart {
  return {
    x: chartOf(table, rows).x,
    y: { label: 'rank', type: 'linear' },
    series: table.columns.flatMap(({ heading }, column) =>
      (table.settingNames ?? []).map((name, setting) => ({
        label: `${heading}, ${name}`,
        colour: COLUMN_COLOURS[column],
        marker: MARKER_NAMES[setting],
        dash: setting > 0 ? '4 3' : undefined,
        points: pointsOf(
          rows.filter((row) => row.setting === setting),
          column,
        ),
      })),
    ),
  };
}

export function TableFigure({ table, rows }: { table: PaperTable; rows: readonly ComparedRow[] }): ReactNode {
  if (rows[0].cells[0].papers === undefined)
    return (
      <ChartFigure
        id="table-chart"
        title="Ranks against size"
        chart={measuredChartOf(table, rows)}
        caption="The lower the ranks, the cheaper it is to peel and to invert. A straight line is growth like log N."
      />
    );
  return (
    <ChartFigure
      id="table-chart"
      title={`${table.columns[table.charted ?? 0].heading} against size`}
      chart={chartOf(table, rows)}
      caption="A solid marker near the dashed line of the same shape agrees with the paper. One well below it is better, and one well above it is worse."
    />
  );
}

export function HeatMapFigure({
  table,
  rows,
}: {
  table: PaperTable;
  rows: readonly ComparedRow[];
}): ReactNode {
  const { settingNames = [], mapped = [], columns } = table;
  const maps = mapped.map((column) => ({
    title: columns[column].heading,
    values: settingNames.map((_, setting) =>
      rows.filter((row) => row.setting === setting).map(({ cells }) => cells[column].ours),
    ),
  }));
  return (
    <Figure
      id="heat-map"
      title="RMSE at one budget"
      height={heatMapsHeight}
      data={() => tableAsRows(table, rows)}
      caption="Purple is exact. Only the butterfly has whole purple rows, and nothing has one for Randn."
    >
      {(size) => (
        <HeatMaps
          {...size}
          rowNames={settingNames}
          columns={[...new Set(rows.map(({ n }) => n))]}
          maps={maps}
          quantity="RMSE"
        />
      )}
    </Figure>
  );
}
