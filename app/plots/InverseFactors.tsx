import { range } from 'd3';
import { useCallback, type ReactNode } from 'react';
import type { EliminationStep } from '../../src/core/inverse/elimination';
import { roughCount, superscript } from '../../src/core/units';
import { forEachGroup } from './ActivePoints';
import { Raster, type Paint } from './parts/Raster';
import type { Rect, Size } from './parts/geometry';

export function stepName({ level, kind }: EliminationStep): string {
  return `${kind === 'edges' ? 'R̄' : 'R'}${superscript(level)}`;
}

export function stepEntries({ sizes }: EliminationStep): number {
  return sizes.reduce((total, size) => total + size * size, 0);
}

/** A group's block joins all its points. Points that are gone already pass through on the diagonal. */
function Pattern({ step, total, ...rect }: Rect & { step: EliminationStep; total: number }): ReactNode {
  const paint = useCallback<Paint>(
    (context, side) => {
      const dot = Math.max(1.5 * devicePixelRatio, side / total);
      const pixelOf = (point: number): number => Math.floor((point * (side - dot)) / (total - 1));
      context.globalAlpha = 0.2;
      for (let pixel = 0; pixel < side; pixel++) context.fillRect(pixel, pixel, 1, 1);
      context.globalAlpha = 1;
      forEachGroup(step, (skeleton, redundant) => {
        const pixels = new Set([...skeleton, ...redundant].map(pixelOf));
        for (const x of pixels) for (const y of pixels) context.fillRect(x, y, dot, dot);
      });
    },
    [step, total],
  );
  return <Raster {...rect} paint={paint} colour="var(--inverse)" />;
}

const GAP = 12;
const TITLE = 36;

/** The sparse factors of the inverse, each as large as K. */
export function InverseFactors({
  steps,
  total,
  lit,
  ...size
}: Size & { steps: readonly EliminationStep[]; total: number; lit: number }): ReactNode {
  const sideFor = (across: number): number =>
    Math.min((size.width + GAP) / across - GAP, size.height / Math.ceil(steps.length / across) - TITLE - 4);
  const across = range(1, steps.length + 1).reduce((best, next) =>
    sideFor(next) > sideFor(best) ? next : best,
  );
  const side = Math.floor(sideFor(across)) - 2;
  const left = (size.width - across * (side + GAP) + GAP) / 2;
  return (
    <svg {...size} role="img" aria-label="Where the factors of the inverse have entries">
      {steps.map((step, k) => (
        <g
          key={k}
          transform={`translate(${left + (k % across) * (side + GAP)},${Math.floor(k / across) * (side + TITLE + 6)})`}
          textAnchor="middle"
        >
          <text x={side / 2} y={15} fontSize={14} fontWeight={k === lit ? 700 : 400}>
            {stepName(step)}
          </text>
          <text x={side / 2} y={30} className="tick">
            {roughCount(stepEntries(step))}
          </text>
          <rect
            y={TITLE}
            width={side}
            height={side}
            fill="var(--inverse)"
            stroke="var(--inverse)"
            className={k === lit ? 'factor-frame lit' : 'factor-frame'}
          />
          <Pattern x={0} y={TITLE} width={side} height={side} step={step} total={total} />
        </g>
      ))}
    </svg>
  );
}
