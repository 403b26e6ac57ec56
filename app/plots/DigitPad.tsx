import { type PointerEvent, useMemo, useRef, type ReactNode } from 'react';
import { DIGIT_PIXELS, DIGIT_SIDE } from '../../src/core/networks/digits';
import type { Shades } from '../../src/core/pictures/shades';
import { percent } from '../../src/core/units';
import { clamp, pointerIn, type Size } from './parts/geometry';
import type { SeriesStyle } from './parts/Legend';
import { ShadedImage } from './parts/ShadedImage';

interface DigitPadProps extends Size {
  /** Row by row, from 0 to 255. */
  readonly image: readonly number[];
  readonly examples: readonly ArrayLike<number>[];
  readonly guesses: readonly (SeriesStyle & { readonly probabilities: Float64Array })[];
  readonly onChange: (image: number[]) => void;
}

/** In pixels of the digit, as MNIST's strokes are. */
const PEN_RADIUS = 1.7;

function shadesOf(image: ArrayLike<number>): Shades {
  return {
    rows: DIGIT_SIDE,
    cols: DIGIT_SIDE,
    map: 'grey',
    range: [0, 1],
    levels: Uint8Array.from(image),
    strengths: new Uint8Array(DIGIT_PIXELS).fill(255),
  };
}

/** A square to draw a digit in, beside what each network takes it for, and examples that can be put in it. */
export function DigitPad({ image, examples, guesses, onChange, ...size }: DigitPadProps): ReactNode {
  const small = Math.min(44, size.width / 10 - 3);
  const side = Math.min(size.width - 190, size.height - small - 30);
  const last = useRef<number[]>(undefined);
  const draw = (event: PointerEvent): void => {
    const to = pointerIn(event).map((at) => (at * DIGIT_SIDE) / side);
    if (event.type === 'pointerdown' && Math.max(...to) < DIGIT_SIDE) {
      last.current = to;
      event.currentTarget.setPointerCapture(event.pointerId);
    }
    const from = last.current;
    if (!from) return;
    last.current = to;
    const dx = to[0] - from[0];
    const dy = to[1] - from[1];
    onChange(
      image.map((level, k) => {
        const x = (k % DIGIT_SIDE) + 0.5 - from[0];
        const y = Math.floor(k / DIGIT_SIDE) + 0.5 - from[1];
        const along = clamp((x * dx + y * dy) / (dx * dx + dy * dy || 1), 0, 1);
        return Math.max(
          level,
          Math.round(255 * clamp(PEN_RADIUS - Math.hypot(x - along * dx, y - along * dy), 0, 1)),
        );
      }),
    );
  };
  const pictures = useMemo(() => examples.map(shadesOf), [examples]);
  return (
    <svg
      {...size}
      role="group"
      aria-label="A pad to draw a digit on"
      className="untouchable"
      onPointerDown={draw}
      onPointerMove={draw}
      onLostPointerCapture={() => (last.current = undefined)}
    >
      <ShadedImage x={0} y={0} width={side} height={side} picture={useMemo(() => shadesOf(image), [image])} />
      <rect
        x={(6 * side) / 32}
        y={(6 * side) / 32}
        width={(20 * side) / 32}
        height={(20 * side) / 32}
        className="rule"
        data-pad=""
      />
      {guesses.map(({ label, colour, probabilities }, k) => {
        const best = Math.max(...probabilities);
        return (
          <g
            key={label}
            transform={`translate(${side + 16},${16 + (k * side) / 7})`}
            data-guess={probabilities.indexOf(best)}
          >
            <text fontSize={17} fontWeight={700} fill={colour}>
              {probabilities.indexOf(best)}
            </text>
            <text x={20} y={-1}>
              {label} <tspan className="tick">{percent(best)}</tspan>
            </text>
          </g>
        );
      })}
      <text y={size.height - small - 9} className="tick">
        Or try a training image:
      </text>
      {pictures.map((picture, k) => (
        <g
          key={k}
          role="button"
          tabIndex={0}
          aria-label={`Training image ${k + 1}`}
          onClick={() => onChange(Array.from(examples[k]))}
          onKeyDown={({ key }) => key === 'Enter' && onChange(Array.from(examples[k]))}
        >
          <ShadedImage
            x={k * (small + 3)}
            y={size.height - small - 2}
            width={small}
            height={small}
            picture={picture}
          />
        </g>
      ))}
    </svg>
  );
}
