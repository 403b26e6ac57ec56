import { max } from 'd3';
import type { ReactNode } from 'react';
import { kernelSpecOf } from '../../../src/core/experiment/experiment';
import type { Rows } from '../../../src/core/formats/csv';
import { KERNELS } from '../../../src/core/kernels/catalogue';
import { boxSizes } from '../../../src/core/trees/tree';
import { Segmented } from '../../controls/Choice';
import { Stepper } from '../../controls/Stepper';
import { MatrixAndTrees, matrixSide } from '../../plots/MatrixAndTrees';
import { Figure } from '../../plots/parts/Figure';
import type { Size } from '../../plots/parts/geometry';
import { usePicture } from '../../state/pictures';
import { type Run, useShownRun } from '../../state/runs';
import { changeView, useSettings } from '../../state/settings';
import type { View } from '../../state/view';

type Colour = NonNullable<View['colour']>;
type Trees = NonNullable<Run['report']['trees']>;

const CAPTIONS: Record<Colour, string> = {
  smooth:
    'With its own oscillation divided out, each block is the same gentle saddle, whatever its shape. That is why its rank is low.',
  phase:
    'The phase of each entry. Where it turns too fast to draw, a pixel averages to nothing; try N = 256.',
  rank: 'The rank stored for each block. The shapes change from level to level, but the area and the rank hardly do.',
};

const MAX_PIXELS = 640;

export const matrixHeight = (width: number): number => Math.min(width + 36, 560);

function ranksAt({ report }: Run, level: number): Int32Array | undefined {
  return report.pairRanks?.find(({ rowLevel }) => rowLevel === level)?.ranks;
}

function rowsOf(run: Run, { rowTree, colTree }: Trees, level: number): Rows {
  const [heights, widths] = [boxSizes(rowTree, level), boxSizes(colTree, colTree.depth - level)];
  const ranks = ranksAt(run, level);
  return [
    ['row box', 'column box', 'rows', 'columns', 'stored rank'],
    ...[...heights].flatMap((rows, a) =>
      [...widths].map((cols, b) => [a, b, rows, cols, ranks?.[a * widths.length + b]]),
    ),
  ];
}

function Plot({
  run,
  trees,
  level,
  colour,
  ...size
}: Size & { run: Run; trees: Trees; level: number; colour: Colour }): ReactNode {
  const spec = kernelSpecOf(run.experiment);
  const pixels = Math.min(MAX_PIXELS, Math.round(matrixSide(size).side * devicePixelRatio));
  const cut = colour === 'smooth' ? ([level, trees.colTree.depth - level] as const) : undefined;
  const { question, value } = usePicture(colour === 'rank' ? undefined : { spec, pixels, cut });
  return (
    <MatrixAndTrees
      {...size}
      rowTree={trees.rowTree}
      colTree={trees.colTree}
      level={level}
      variables={KERNELS[spec.id].variables}
      picture={JSON.stringify(question?.spec) === JSON.stringify(spec) ? value : undefined}
      ranks={ranksAt(run, level)}
      maxRank={Math.max(1, max(run.report.steps.at(-1)?.ranks ?? [], (range) => range.max) ?? 1)}
      colouredByRank={colour === 'rank'}
    />
  );
}

export function MatrixFigure(): ReactNode {
  const { run, stale } = useShownRun('trees', 'pairRanks');
  const { level: asked, colour = 'smooth' } = useSettings(({ view }) => view);
  const trees = run?.report.trees;
  const depth = trees?.rowTree.depth ?? 0;
  const level = Math.min(asked ?? Math.ceil(depth / 2), depth);
  return (
    <Figure
      id="matrix"
      title="K between its two trees"
      stale={stale}
      height={matrixHeight}
      data={() => (run && trees ? rowsOf(run, trees, level) : [])}
      caption={CAPTIONS[colour]}
      controls={
        <>
          <Stepper name="level" value={level} last={depth} onChange={(to) => changeView({ level: to })} />
          <Segmented
            label="Colour"
            value={colour}
            options={[
              { value: 'smooth', label: 'Smooth part' },
              { value: 'phase', label: 'Phase' },
              { value: 'rank', label: 'Rank' },
            ]}
            onChange={(value) => changeView({ colour: value })}
          />
        </>
      }
    >
      {run && trees && ((size) => <Plot {...size} run={run} trees={trees} level={level} colour={colour} />)}
    </Figure>
  );
}
