import type { ReactNode } from 'react';
import { type Equation, type Operand, operandsOf, type Span } from './numerics/equation';
import { type Rect, type Size, textWidth } from '../../../plots/parts/geometry';
import { Outline } from '../../../plots/parts/MatrixView';
import { useShadeReadout } from '../../../plots/parts/shade-values';
import { ShadedImage, ShadesBar } from '../../../plots/parts/ShadedImage';

interface MatrixEquationProps extends Size {
  readonly equation: Equation;
  /** These share its scale, so that a matrix that shrinks between them is seen to. */
  readonly others?: readonly Equation[];
}

const NAME_ROOM = 24;
const SPAN_ROOM = 22;
const NOTE_ROOM = 22;
const BAR_ROOM = 32;
/** Each try at a scale is this much smaller than the last. */
const SHRINK = 0.98;
const MIN_SCALE = 0.05;

const isNarrow = ({ width }: Size): boolean => width < 480;
const fontSizeFor = (size: Size): number => (isNarrow(size) ? 12 : 15);

function headRoom(equation: Equation): number {
  return NAME_ROOM + (operandsOf(equation).some(({ colSpans }) => colSpans) ? SPAN_ROOM : 0);
}

function roomFor(term: Operand | string, scale: number, size: Size): number {
  if (typeof term === 'string') return isNarrow(size) ? 16 : 34;
  const labels = Math.max(textWidth(term.name, fontSizeFor(size)), textWidth(term.note, 11));
  return Math.max(scale * term.width, labels) + (term.rowSpans ? SPAN_ROOM + 4 : 0);
}

function widthAt(equation: Equation, scale: number, size: Size): number {
  return equation.reduce((total: number, term) => total + roomFor(term, scale, size), 0);
}

function tallestOf(equation: Equation): number {
  return Math.max(...operandsOf(equation).map(({ height }) => height));
}

/** The most pixels to an entry that fit. */
function scaleFor(equation: Equation, size: Size): number {
  let scale = (size.height - headRoom(equation) - NOTE_ROOM - BAR_ROOM) / tallestOf(equation);
  while (scale > MIN_SCALE && widthAt(equation, scale, size) > size.width - 6) scale *= SHRINK;
  return Math.max(MIN_SCALE, scale);
}

interface SpansProps {
  readonly spans?: readonly Span[];
  readonly rect: Rect;
  readonly step: number;
  readonly side: 'row' | 'col';
}

function Spans({ spans, rect, step, side }: SpansProps): ReactNode {
  return spans?.map(({ first, count, label, side: hue = side }) => {
    const start = (side === 'row' ? rect.y : rect.x) + first * step;
    const middle = start + (count * step) / 2;
    const length = count * step - 2;
    return (
      <g key={label} fill={`var(--${hue}-ink)`} fontWeight={620}>
        <path
          d={
            side === 'row' ? `M${rect.x - 5},${start + 1}v${length}` : `M${start + 1},${rect.y - 5}h${length}`
          }
          stroke={`var(--${hue})`}
          strokeWidth={3}
        />
        <text x={side === 'row' ? rect.x - 17 : middle} y={side === 'row' ? middle + 5 : rect.y - 11}>
          {label}
        </text>
      </g>
    );
  });
}

function Picture({ operand, rect }: { operand: Operand; rect: Rect }): ReactNode {
  const { picture, marks, rowSpans, colSpans } = operand;
  const down = rect.height / picture.rows;
  const across = rect.width / picture.cols;
  return (
    <>
      <rect {...rect} className="well" />
      <ShadedImage {...rect} picture={picture} />
      <Spans spans={rowSpans} rect={rect} step={down} side="row" />
      <Spans spans={colSpans} rect={rect} step={across} side="col" />
      {marks?.map(({ row, col, rows, cols, label, part }, k) => {
        const at = {
          x: rect.x + col * across,
          y: rect.y + row * down,
          width: cols * across,
          height: rows * down,
        };
        return (
          <g key={k} data-part={part}>
            {at.width > 12 || at.height < rect.height ? (
              <Outline rect={at} />
            ) : (
              <rect {...at} className="ring thin" />
            )}
            {label && (
              <text x={at.x + at.width / 2} y={at.y + at.height / 2 + 5} className="halo" fontWeight={620}>
                {label}
              </text>
            )}
          </g>
        );
      })}
    </>
  );
}

/** Pictures of matrices to one scale, with the signs of an equation between them. */
export function MatrixEquation({ equation, others = [], ...size }: MatrixEquationProps): ReactNode {
  const scale = Math.min(...[equation, ...others].map((one) => scaleFor(one, size)));
  const head = headRoom(equation);
  const tallest = scale * tallestOf(equation);
  const middle = head + (size.height - head - NOTE_ROOM - BAR_ROOM) / 2;
  const left = (size.width - widthAt(equation, scale, size)) / 2;
  const centres = equation.map(
    (term, k) => left + widthAt(equation.slice(0, k), scale, size) + roomFor(term, scale, size) / 2,
  );
  const panels = equation.flatMap((operand, k) => {
    if (typeof operand === 'string') return [];
    const { picture } = operand;
    const width = scale * operand.width;
    const height = scale * operand.height;
    const x = centres[k] - width / 2 + (operand.rowSpans ? SPAN_ROOM / 2 + 2 : 0);
    return { operand, picture, rect: { x, y: middle - height / 2, width, height } };
  });
  const [readout, handlers] = useShadeReadout(size, panels);
  return (
    <svg
      {...size}
      {...handlers}
      role="img"
      aria-label={equation
        .map((term) => (typeof term === 'string' ? term : `${term.name} (${term.note})`))
        .join(' ')}
    >
      <g textAnchor="middle" fontSize={fontSizeFor(size)}>
        {equation.map(
          (sign, k) =>
            typeof sign === 'string' && (
              <text key={k} x={centres[k]} y={middle + 5} fontSize="1.2em">
                {sign}
              </text>
            ),
        )}
        {panels.map(({ operand, rect }) => (
          <g key={operand.name} data-panel={operand.name}>
            <text x={rect.x + rect.width / 2} y={middle - tallest / 2 - head + 15} fontWeight={620}>
              {operand.name}
            </text>
            <Picture operand={operand} rect={rect} />
            <text
              x={rect.x + rect.width / 2}
              y={middle + tallest / 2 + 17}
              fill="var(--muted)"
              fontSize="0.88em"
            >
              {operand.note}
            </text>
          </g>
        ))}
      </g>
      <ShadesBar
        x={size.width / 2 - 45}
        y={middle + tallest / 2 + NOTE_ROOM + 7}
        picture={panels[panels.length - 1].picture}
      />
      {readout}
    </svg>
  );
}
