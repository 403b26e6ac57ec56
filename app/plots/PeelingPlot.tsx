import type { ReactNode } from 'react';
import type { PeelingSteps } from '../../src/core/pictures/kernel/peeling-steps';
import { Partition } from './PartitionedPicture';
import { clamp, type Rect, type Size } from './parts/geometry';
import { useShadeReadout } from './parts/shade-values';
import { ShadedImage, ShadesBar } from './parts/ShadedImage';

interface PeelingPlotProps extends Size {
  readonly peeling: PeelingSteps;
  readonly step: number;
}

const OPERATOR_WIDTH = 26;

/** What is left of the normal matrix, times one step's probes. */
export function PeelingPlot({ peeling: { steps, ranks }, step, ...size }: PeelingPlotProps): ReactNode {
  const { remainder, probes, images, probeCount } = steps[step];
  const strip = clamp(0.12 * size.width, 44, 110);
  const side = Math.min(size.width - 2 * (strip + OPERATOR_WIDTH), size.height - 58);
  const square = { x: (size.width - side) / 2 - strip - OPERATOR_WIDTH, y: 22, width: side, height: side };
  const column = (k: number): Rect => ({
    ...square,
    x: square.x + side + OPERATOR_WIDTH + k * (strip + OPERATOR_WIDTH),
    width: strip,
  });
  const panels = [
    {
      rect: square,
      picture: remainder,
      title: step === 0 ? 'K̇*K̇' : `K̇*K̇ less ${step} level${step > 1 ? 's' : ''}`,
      sign: '×',
    },
    { rect: column(0), picture: probes, title: `${probeCount} probes`, sign: '=' },
    { rect: column(1), picture: images, title: 'result', sign: '' },
  ];
  const [readout, handlers] = useShadeReadout(size, panels);
  return (
    <svg
      {...size}
      {...handlers}
      role="img"
      aria-label="One step of peeling: the remaining matrix, its probes and their product"
    >
      {panels.map(({ rect, picture, title, sign }, k) => (
        <g key={sign} data-part={['remainder', 'probes', 'result'][k]} textAnchor="middle">
          <text x={rect.x + rect.width / 2} y={13}>
            {title}
          </text>
          <rect {...rect} className="well" />
          <ShadedImage {...rect} picture={picture} />
          <text x={rect.x + rect.width + OPERATOR_WIDTH / 2} y={rect.y + side / 2} fontSize={16}>
            {sign}
          </text>
        </g>
      ))}
      <Partition square={square} ranks={ranks} only={step} />
      <ShadesBar x={size.width / 2 - 45} y={side + 32} picture={remainder} />
      {readout}
    </svg>
  );
}
