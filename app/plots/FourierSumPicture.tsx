import type { ReactNode } from 'react';
import type { Shades } from '../../src/core/pictures/shades';
import { SAVING_BARS_HEIGHT, type Saving, SavingBars } from './SavingBars';
import { ShadedImage } from './parts/ShadedImage';
import { SIDE_COLOURS } from './parts/colours';
import type { Size } from './parts/geometry';

interface FourierSumPictureProps extends Size, Saving {
  readonly matrix?: Shades;
  readonly transforms: { readonly count: number; readonly isNonuniform: boolean };
}

const LABEL_HEIGHT = 26;

/** K beside the form of its sum of FFTs, and what that saves. */
export function FourierSumPicture({
  matrix,
  transforms: { count, isNonuniform },
  width,
  height,
  ...saving
}: FourierSumPictureProps): ReactNode {
  const barsTop = height - SAVING_BARS_HEIGHT;
  const side = Math.min(barsTop - LABEL_HEIGHT - 8, 0.18 * width);
  const top = (barsTop + LABEL_HEIGHT - side) / 2;
  const gap = 0.01 * width;
  const lefts = [0, ...[3, 2, 1].map((fromEnd) => width - fromEnd * (side + gap))];
  const names = ['K', 'diagonal', isNonuniform ? 'nonuniform FFT' : 'FFT', 'diagonal'];
  const colours = ['none', SIDE_COLOURS.row, SIDE_COLOURS.middle, SIDE_COLOURS.col];
  const fontSize = width < 600 ? 11 : 16;
  return (
    <svg width={width} height={height} role="img" aria-label={`K as a sum of ${count} FFTs`}>
      {matrix && <ShadedImage x={0} y={top} width={side} height={side} picture={matrix} />}
      <g textAnchor="middle">
        <text x={(side + lefts[1]) / 2} y={top + side / 2 + 5} style={{ fontSize }}>
          {count > 1 ? `≈ sum of ${count}` : '≈'}
        </text>
        {names.map((name, k) => (
          <g key={k} transform={`translate(${lefts[k]},${top})`}>
            <text x={side / 2} y={-9} className={k ? undefined : 'symbol'} style={{ fontSize }}>
              {name}
            </text>
            <rect width={side} height={side} fill={colours[k]} stroke={colours[k]} className="factor-frame" />
            {k % 2 === 1 && <line x2={side} y2={side} stroke={colours[k]} strokeWidth={2} />}
            {k === 2 && (
              <text x={side / 2} y={side / 2 + 5} style={{ fontSize }}>
                not stored
              </text>
            )}
          </g>
        ))}
      </g>
      <SavingBars {...saving} name="FFTs" y={barsTop} width={width} />
    </svg>
  );
}
