import type { ReactNode } from 'react';
import type { ModelPictures } from '../../src/core/pictures/training/model-pictures';
import type { Size } from './parts/geometry';
import { useShadeReadout } from './parts/shade-values';
import { ShadedImage } from './parts/ShadedImage';

const CHOICES = ['even | odd', 'flip 1st half', 'flip 2nd half'];
const LABEL_WIDTH = 74;

/** A relaxed permutation, above the probability of each choice that makes it up. */
export function PermutationPlot({
  permutation,
  steps,
  ...size
}: Size & Pick<NonNullable<ModelPictures['first']>, 'permutation' | 'steps'>): ReactNode {
  const pitch = steps.length > 4 ? 14 : 20;
  const side = Math.min(size.width, size.height - 30 - pitch * steps.length);
  const square = { x: (size.width - side) / 2, y: 0, width: side, height: side };
  const column = Math.min(110, (size.width - LABEL_WIDTH) / 3);
  const [readout, handlers] = useShadeReadout(size, [{ rect: square, picture: permutation }]);
  return (
    <svg {...size} {...handlers} role="img" aria-label="The permutation and its probabilities">
      <g data-part="P">
        <ShadedImage {...square} picture={permutation} />
      </g>
      <g transform={`translate(${(size.width - 3 * column + LABEL_WIDTH) / 2},${side + 20})`}>
        {CHOICES.map((choice, kind) => (
          <text key={choice} x={kind * column} className="tick">
            {choice}
          </text>
        ))}
        {steps.map(({ label, probabilities }, k) => (
          <g
            key={label}
            transform={`translate(0,${(k + 1) * pitch})`}
            data-part="probabilities"
            data-probabilities={probabilities.map((p) => p.toFixed(2)).join()}
          >
            <text x={-8} textAnchor="end" className="tick">
              {label}
            </text>
            {probabilities.map((p, kind) => (
              <g key={kind} transform={`translate(${kind * column})`}>
                <rect y={-9} width={column - 40} height={10} className="well" />
                <rect y={-9} width={p * (column - 40)} height={10} fill="var(--accent)" />
                <text x={column - 36} className="tick">
                  {p.toFixed(2)}
                </text>
              </g>
            ))}
          </g>
        ))}
      </g>
      {readout}
    </svg>
  );
}
