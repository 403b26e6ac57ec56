// Complex arithmetic on a graph of real operations.

import { Graph, isConstant, type Quantity } from './graph';

/** (re + i·im)·exp(2πi·turns). The phase is kept apart for as long as it can be, as interpolation needs it so. */
export interface Value {
  readonly re: Quantity;
  readonly im: Quantity;
  readonly turns: Quantity;
  /** As in NumPy, only then has a negative number a square root or a logarithm. */
  readonly isComplex: boolean;
}

/** Whole powers up to this are taken by multiplying. */
const MAX_MULTIPLIED = 16;

export class Arithmetic {
  constructor(readonly graph: Graph) {}

  of(re: Quantity | number, im?: Quantity | number): Value {
    const node = (part: Quantity | number): Quantity =>
      typeof part === 'number' ? this.graph.constant(part) : part;
    return { re: node(re), im: node(im ?? 0), turns: node(0), isComplex: im !== undefined };
  }

  /** With its phase multiplied in. */
  flat(z: Value): Value {
    if (isConstant(z.turns, 0)) return z;
    const { graph } = this;
    const angle = graph.multiply(2 * Math.PI, z.turns);
    return this.times(this.of(z.re, z.im), this.of(graph.apply('cos', angle), graph.apply('sin', angle)));
  }

  plus(first: Value, second: Value): Value {
    const [a, b] = first.turns === second.turns ? [first, second] : [this.flat(first), this.flat(second)];
    return {
      re: this.graph.add(a.re, b.re),
      im: this.graph.add(a.im, b.im),
      turns: a.turns,
      isComplex: a.isComplex || b.isComplex,
    };
  }

  minus(a: Value, b: Value): Value {
    return this.plus(a, this.times(this.of(-1), b));
  }

  times(a: Value, b: Value): Value {
    const { graph } = this;
    return {
      re: graph.subtract(graph.multiply(a.re, b.re), graph.multiply(a.im, b.im)),
      im: graph.add(graph.multiply(a.re, b.im), graph.multiply(a.im, b.re)),
      turns: graph.add(a.turns, b.turns),
      isComplex: a.isComplex || b.isComplex,
    };
  }

  conjugate(z: Value): Value {
    return { ...z, im: this.graph.multiply(-1, z.im), turns: this.graph.multiply(-1, z.turns) };
  }

  #square({ re, im }: Value): Quantity {
    return this.graph.add(this.graph.multiply(re, re), this.graph.multiply(im, im));
  }

  over(a: Value, b: Value): Value {
    const { graph } = this;
    const isReal = isConstant(b.im, 0);
    const top = this.times(a, this.conjugate(isReal ? { ...b, re: graph.constant(1) } : b));
    const bottom = isReal ? b.re : this.#square(b);
    const divided = (part: Quantity): Quantity =>
      top.isComplex && isConstant(part, 0) ? part : graph.apply('divide', part, bottom);
    return { ...top, re: divided(top.re), im: top.isComplex ? divided(top.im) : top.im };
  }

  modulus(z: Value): Quantity {
    return isConstant(z.im, 0) ? this.graph.apply('abs', z.re) : this.graph.apply('sqrt', this.#square(z));
  }

  argument(z: Value): Quantity {
    const { re, im } = this.flat(z);
    return this.graph.apply('atan2', im, re);
  }

  exp(z: Value): Value {
    const { re, im } = this.flat(z);
    return {
      ...this.of(this.graph.apply('exp', re)),
      turns: this.graph.multiply(0.5 / Math.PI, im),
      isComplex: z.isComplex,
    };
  }

  log(z: Value): Value {
    return z.isComplex
      ? this.of(this.graph.apply('log', this.modulus(z)), this.argument(z))
      : this.of(this.graph.apply('log', z.re));
  }

  power(z: Value, exponent: Value): Value {
    const { graph } = this;
    const whole = exponent.isComplex || exponent.re.dependence ? NaN : exponent.re.value;
    if (Number.isInteger(whole) && Math.abs(whole) <= MAX_MULTIPLIED) {
      const product = Array<Value>(Math.abs(whole))
        .fill(z)
        .reduce((a, b) => this.times(a, b), this.of(1));
      return whole < 0 ? this.over(this.of(1), product) : product;
    }
    if (exponent.isComplex || (!z.isComplex && isConstant(z.re, Math.E)))
      return this.exp(this.times(exponent, this.log(z)));
    const raised = (base: Quantity): Value =>
      this.of(whole === 0.5 ? graph.apply('sqrt', base) : graph.apply('pow', base, exponent.re));
    if (!z.isComplex) return raised(z.re);
    return this.flat(
      this.times(
        raised(this.modulus(z)),
        this.exp(this.of(0, graph.multiply(exponent.re, this.argument(z)))),
      ),
    );
  }

  /** The sine and cosine of z, or the hyperbolic ones. */
  sineAndCosine(z: Value, isHyperbolic: boolean): [Value, Value] {
    const { graph } = this;
    const { re, im } = this.flat(z);
    const circular = ['sin', 'cos'] as const;
    const hyperbolic = ['sinh', 'cosh'] as const;
    const [sine, cosine] = (isHyperbolic ? hyperbolic : circular).map((name) => graph.apply(name, re));
    const [odd, even] = (isHyperbolic ? circular : hyperbolic).map((name) => graph.apply(name, im));
    return [
      this.of(graph.multiply(sine, even), graph.multiply(cosine, odd)),
      this.of(graph.multiply(cosine, even), graph.multiply(isHyperbolic ? 1 : -1, graph.multiply(sine, odd))),
    ];
  }
}
