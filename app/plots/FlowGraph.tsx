import { range } from 'd3';
import { useRef, useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { writtenPair } from '../../src/core/butterfly/half';
import { type Pair, pairAt, type Place } from '../../src/core/butterfly/wiring';
import type { ComplexArray } from '../../src/core/linalg/matrix';
import type { Flow } from '../../src/core/pictures/kernel/flow';
import { scientific } from '../../src/core/units';
import { ColourBar } from './parts/ColourBar';
import { Readout } from './parts/Readout';
import { magnitudeColour } from './parts/colours';
import { clamp, pointerIn, polyline, type Size } from './parts/geometry';
import { takeArrow } from './parts/keys';

export type Paths = 'entry' | 'input' | 'output';

interface FlowGraphProps extends Size {
  readonly flow: Flow;
  /** How many factors the signal has passed. */
  readonly stage: number;
  readonly place: Place;
  /** All paths from the place's input, all to its output, or the one between them. */
  readonly paths: Paths;
  readonly onPick: (place: Place, paths: Paths) => void;
  readonly onHover: (hover: { place: Place } | undefined) => void;
  /** The real parts of the input after a stroke, between −1 and 1. */
  readonly onDraw: (values: number[]) => void;
}

const TOP = 40;
const FOOT = 40;
/** A pointer that moves less than this has clicked, not drawn. */
const STROKE_PIXELS = 4;

const realParts = ({ data }: ComplexArray): number[] => [...data.filter((_, k) => k % 2 === 0)];
const largestOf = (values: Iterable<number>): number => Math.max(...Array.from(values, Math.abs)) || 1;

/** The butterfly graph: a node for each pair of boxes, and the signal on its way from the input to the output. */
export function FlowGraph({
  flow,
  stage,
  place,
  paths,
  onPick,
  onHover,
  onDraw,
  ...size
}: FlowGraphProps): ReactNode {
  const { arity, depth, levels } = flow;
  const pairs = arity ** depth;
  const strip = clamp(0.12 * size.width, 44, 130);
  const height = size.height - TOP - FOOT;
  const xOf = (level: number): number => strip + 16 + (level * (size.width - 2 * strip - 32)) / depth;
  const yOf = (pair: number): number => TOP + ((pair + 0.5) * height) / pairs;
  const pairOf = (level: number, pair: number): Pair => {
    const colBoxes = arity ** (depth - level);
    return {
      rowLevel: level,
      colLevel: depth - level,
      rowBox: Math.floor(pair / colBoxes),
      colBox: pair % colBoxes,
    };
  };
  const isLit = (level: number, pair: number): boolean => {
    const own = pairOf(level, pair);
    const picked = pairAt(place, arity, level, depth - level);
    return (
      (paths === 'input' || own.rowBox === picked.rowBox) &&
      (paths === 'output' || own.colBox === picked.colBox)
    );
  };
  const edges = range(depth).flatMap((level) =>
    range(pairs * arity).map((k) => {
      const from = Math.floor(k / arity);
      const member = k % arity;
      const to = writtenPair(from - (from % arity) + member, arity, arity ** (depth - level - 1));
      return {
        lit: isLit(level, from) && isLit(level + 1, to),
        d: `M${xOf(level)},${yOf(from)}L${xOf(level + 1)},${yOf(to)}`,
      };
    }),
  );
  const input = realParts(flow.input);
  const output = realParts(flow.output);
  const direct = realParts(flow.direct);
  const curve = (values: number[], middle: number, scale: number): string =>
    polyline(
      values.map((value, k) => [
        middle + (0.46 * strip * value) / scale,
        TOP + ((k + 0.5) * height) / values.length,
      ]),
    );
  const inputScale = Math.max(1, largestOf(input));
  const outputX = size.width - strip / 2;

  const [node, setNode] = useState<readonly [level: number, pair: number]>();
  const stroke = useRef<{ start: number[]; last: number; values: number[]; drawn: boolean }>(undefined);
  const shareAt = (y: number): number => clamp((y - TOP) / height, 0, 1 - 1e-9);
  const nodeAt = ([x, y]: number[]): readonly [number, number] => [
    clamp(Math.round(((x - xOf(0)) * depth) / (xOf(depth) - xOf(0))), 0, depth),
    Math.floor(shareAt(y) * pairs),
  ];
  /** The path through a node that keeps as much of the present one as it can. */
  const placeThrough = (level: number, pair: number): Place => {
    const own = pairOf(level, pair);
    const present = pairAt(place, arity, level, depth - level);
    return [
      place[0] + (own.rowBox - present.rowBox) / arity ** level,
      place[1] + (own.colBox - present.colBox) / arity ** (depth - level),
    ];
  };
  const onPointerDown = (event: PointerEvent): void => {
    const start = pointerIn(event);
    if (start[0] > strip) return;
    stroke.current = {
      start,
      last: Math.floor(shareAt(start[1]) * input.length),
      values: input.map((value) => value / inputScale),
      drawn: false,
    };
    event.currentTarget.setPointerCapture(event.pointerId);
  };
  const onPointerMove = (event: PointerEvent): void => {
    const [x, y] = pointerIn(event);
    const pen = stroke.current;
    const under = pen || x < strip || x > size.width - strip ? undefined : nodeAt([x, y]);
    if (String(under) !== String(node)) {
      setNode(under);
      onHover(under && { place: placeThrough(...under) });
    }
    if (!pen || !(pen.drawn ||= Math.hypot(x - pen.start[0], y - pen.start[1]) > STROKE_PIXELS)) return;
    const index = Math.floor(shareAt(y) * input.length);
    pen.values.fill(
      clamp((x - strip / 2) / (0.46 * strip), -1, 1),
      Math.min(index, pen.last),
      Math.max(index, pen.last) + 1,
    );
    pen.last = index;
    onDraw(pen.values);
  };
  const onPointerUp = (event: PointerEvent): void => {
    const wasDrawn = stroke.current?.drawn;
    const [level, pair] = nodeAt(pointerIn(event));
    stroke.current = undefined;
    if (wasDrawn) return;
    onPick(placeThrough(level, pair), level === 0 ? 'input' : level === depth ? 'output' : 'entry');
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const [down, right] = takeArrow(event) ?? [0, 0];
    const moved = (share: number, isMoved: boolean): number =>
      isMoved ? clamp(share + down / pairs, 0.5 / pairs, 1 - 0.5 / pairs) : share;
    const order: Paths[] = ['input', 'entry', 'output'];
    if (down || right)
      onPick(
        [moved(place[0], paths !== 'input'), moved(place[1], paths === 'input')],
        order[clamp(order.indexOf(paths) + right, 0, 2)],
      );
  };
  const radius = clamp((0.46 * height) / pairs, 1.2, 7);
  const isWide = size.width > 560;
  return (
    <svg
      {...size}
      {...{ onPointerDown, onPointerMove, onPointerUp, onKeyDown }}
      className="scrolls-down"
      onPointerCancel={() => (stroke.current = undefined)}
      onPointerLeave={() => {
        setNode(undefined);
        onHover(undefined);
      }}
      tabIndex={0}
      role="img"
      aria-label="The butterfly graph. Up and down pick an input or an output; left and right switch between them."
    >
      <rect y={TOP} width={strip} height={height} rx={4} className="well drawable" />
      <text x={strip / 2} y={TOP - 10} textAnchor="middle" className="side-label" fill="var(--col-ink)">
        input
      </text>
      <path
        d={curve(input, strip / 2, inputScale)}
        fill="none"
        data-part="input"
        stroke="var(--col)"
        strokeWidth={1.6}
        pointerEvents="none"
      />
      <path
        d={edges.map(({ d }) => d).join('')}
        stroke="var(--faint)"
        opacity={pairs > 32 ? 0.3 : 0.45}
        strokeWidth={0.8}
      />
      <path
        d={edges.flatMap(({ lit, d }) => (lit ? d : [])).join('')}
        data-part="path"
        stroke="var(--accent)"
        strokeWidth={1.6}
        data-lit={edges.filter(({ lit }) => lit).length}
      />
      {levels.map(({ sizes }, level) => {
        const largest = largestOf(sizes);
        return (
          <g key={level} data-part="pairs" transform={`translate(${xOf(level)})`}>
            <text
              y={TOP - 10}
              textAnchor="middle"
              fontSize={isWide ? 12 : 9}
              fontWeight={level + 1 === stage ? 700 : 400}
            >
              <tspan fill="var(--row-ink)">{arity ** level}</tspan>
              {isWide ? ' × ' : '·'}
              <tspan fill="var(--col-ink)">{arity ** (depth - level)}</tspan>
            </text>
            {Array.from(sizes, (length, pair) => (
              <circle
                key={pair}
                cy={yOf(pair)}
                r={radius}
                fill={level < stage ? magnitudeColour(length / largest) : 'var(--paper)'}
                stroke={isLit(level, pair) ? 'var(--accent)' : 'var(--faint)'}
                strokeWidth={level < stage && !isLit(level, pair) ? 0 : 1}
              />
            ))}
          </g>
        );
      })}
      <text x={size.width / 2} y={11} textAnchor="middle" className="tick">
        row boxes × column boxes
      </text>
      <rect x={size.width - strip} y={TOP} width={strip} height={height} rx={4} className="well" />
      <text x={outputX} y={TOP - 10} textAnchor="middle" className="side-label" fill="var(--row-ink)">
        output
      </text>
      <path
        d={curve(direct, outputX, largestOf(direct))}
        fill="none"
        data-part="output"
        stroke="var(--faint)"
        strokeWidth={4}
        opacity={0.5}
        strokeLinejoin="round"
      />
      {stage > levels.length && (
        <path
          d={curve(output, outputX, largestOf(direct))}
          fill="none"
          data-part="output"
          stroke="var(--row)"
          strokeWidth={1.4}
        />
      )}
      <text x={size.width} y={size.height - 23} textAnchor="end" className="tick">
        grey: direct sum
      </text>
      <text x={size.width} y={size.height - 8} textAnchor="end" data-flow-error={flow.error}>
        {stage > levels.length && `differs by ${scientific(flow.error)}`}
      </text>
      {isWide && (
        <text x={strip / 2} y={size.height - 23} textAnchor="middle" className="tick">
          drag to draw
        </text>
      )}
      <ColourBar
        x={isWide ? size.width / 2 - 20 : 76}
        y={size.height - 28}
        width={isWide ? 120 : 90}
        title="coefficients"
        colour={magnitudeColour}
        labels={['0', 'level’s largest']}
      />
      {node && (
        <Readout
          at={{ x: xOf(node[0]), y: yOf(node[1]) }}
          within={size}
          lines={[
            `Row box ${pairOf(...node).rowBox}, column box ${pairOf(...node).colBox}`,
            `${levels[node[0]].ranks[node[1]]} coefficients, of length ${scientific(levels[node[0]].sizes[node[1]])}`,
          ]}
        />
      )}
    </svg>
  );
}
