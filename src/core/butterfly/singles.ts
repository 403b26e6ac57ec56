// Products in float32 arithmetic, four numbers to a vector. They are quicker, but linear only to seven digits.
import { Chain } from '../linalg/chain';
import { ROUNDED_BYTES } from '../linalg/factor';
import { colRange, type Matrix } from '../linalg/matrix';
import { scaleFor } from '../linalg/rounded-factor';
import { doublesAt, machine, type Pointer } from '../simd/machine';
import { defineLoop } from '../simd/parallel';
import { scratch } from '../simd/scratch';
import type { Orders } from './butterfly';

/** The loops take one vector, or a multiple of this many. */
const TILE = 4;

function scaleOf({ rows, pointer }: Matrix): number {
  const range = scratch(16);
  doublesAt(range, 2).set([Infinity, 0]);
  machine().loops.extendRange(rows, pointer, range);
  return scaleFor(doublesAt(range, 2)[1]);
}

interface Conversion {
  readonly doubles: Matrix;
  /** Entry i of the singles is this entry of the doubles. */
  readonly order: Pointer;
  readonly singles: Pointer;
  readonly width: number;
  /** Each vector in doubles is this many times the one in singles. */
  readonly scales: readonly number[];
  readonly isWidened: boolean;
}

/** The singles of so many rows stay in the nearest cache while each vector takes its turn. */
const STRIP = 256;

const convertStrips = defineLoop('singles.convert', (args: Conversion, strip) => {
  const { doubles, width, scales, isWidened } = args;
  const { loops } = machine();
  const count = Math.min(STRIP, doubles.rows - strip * STRIP);
  const order = args.order + 4 * strip * STRIP;
  scales.forEach((scale, k) => {
    const { pointer } = colRange(doubles, k, 1);
    const singles = args.singles + ROUNDED_BYTES * (k + width * strip * STRIP);
    if (isWidened) loops.widenEntries(count, scale, singles, width, pointer, order);
    else loops.roundEntries(count, 1 / scale, pointer, order, singles, width);
  });
});

function convert(conversion: Conversion): void {
  convertStrips(conversion, Math.ceil(conversion.doubles.rows / STRIP), 2 * STRIP * conversion.scales.length);
}

/** Every factor must be rounded. Each vector is scaled to about 1 on the way, so its units do not matter. */
export function applyInSingles(
  chain: Chain,
  isAdjoint: boolean,
  [from, to]: Orders,
  x: Matrix,
  y: Matrix,
): void {
  const width = x.cols === 1 ? 1 : TILE * Math.ceil(x.cols / TILE);
  const [current, spare] = [0, 1].map(() => scratch(ROUNDED_BYTES * width * chain.longest));
  if (width > x.cols) doublesAt(current, width * x.rows).fill(0);
  const scales = Array.from({ length: x.cols }, (_, k) => scaleOf(colRange(x, k, 1)));
  convert({ doubles: x, order: from, singles: current, width, scales, isWidened: false });
  const singles = chain.apply(isAdjoint, { inSingles: true, width, x: current, y: spare });
  const restored = scales.map((scale) => scale * chain.scale);
  convert({ doubles: y, order: to, singles, width, scales: restored, isWidened: true });
}
