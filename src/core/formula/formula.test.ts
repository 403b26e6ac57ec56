import fc from 'fast-check';
import katex from 'katex';
import { expect, test } from 'vitest';
import { complexProduct } from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import { compileBlocks } from './blocks';
import { compileFormulas, mistakeIn } from './formula';
import { parseFormula } from './parser';
import { texOf } from './tex';

/** The formula as an entry, at one pair of points. */
function valueAt(entry, x, xi, params = {}) {
  const { graph, re, im, turns } = compileFormulas({ entry }, { dimension: x.length, n: 8, params });
  const side = (point) => ({ axes: point.map((at) => Float64Array.of(at)) });
  const [a, b, t] = scoped(() =>
    compileBlocks(graph, [re, im, turns])
      .run(side(x), side(xi))
      .map(([value]) => value),
  );
  return complexProduct([a, b], [Math.cos(2 * Math.PI * t), Math.sin(2 * Math.PI * t)]);
}

const x = 0.3;
const xi = -1.7;
const { PI, sin, cos, exp, abs } = Math;

test.each([
  ['-x^2', -(x ** 2)],
  ['-x**2', -(x ** 2)],
  ['2^3^2', 512],
  ['2^-x', 2 ** -x],
  ['x-xi-1', x - xi - 1],
  ['x/xi/2', x / xi / 2],
  ['2pi x', 2 * PI * x],
  ['2πxξ', 2 * PI * x * xi],
  ['x² − ξ⁻¹', x * x - 1 / xi],
  ['3(x+1)(x-1)', 3 * (x * x - 1)],
  ['1/2 x', x / 2],
  ['|xi|', -xi],
  ['2|xi||x|', -2 * xi * x],
  ['||xi|-2|', 2 + xi],
  ['|x (1 + |xi|)|', x * (1 - xi)],
  ['(2+sin(2pi x))/8 |xi|', ((2 + sin(2 * PI * x)) / 8) * -xi],
  ['np.sin(np.pi*x)', sin(PI * x)],
  ['Math.PI', PI],
  ['x.*xi.^2./3', (x * xi * xi) / 3],
  ['2.*x', 2 * x],
  ['sin.(x) .+ 1', sin(x) + 1],
  ['1e-3x', 1e-3 * x],
  ['√x + √(4)x', Math.sqrt(x) + 2 * x],
  ['e^x', exp(x)],
  ['xi^3', xi ** 3],
  ['x^0.7', x ** 0.7],
  ['n + N', 16],
  ['mod(xi, 1)', xi + 2],
  ['hypot(x, xi)', Math.hypot(x, xi)],
  ['where(x < xi, 1, 2) + (x >= xi) + (x ~= x)', 3],
  ['sinc(x - x)', 1],
  ['max(x, xi) ln(2)', x * Math.LN2],
  ['abs(3 + 4j) exp(0)', 5],
  ['κ x', 7 * x],
  ['constructor + 1', 2],
])('%s is read as it is meant', (text, expected) => {
  expect(valueAt(text, [x], [xi], { kappa: 7 })).toEqual([
    expect.closeTo(expected, 12),
    expect.closeTo(0, 12),
  ]);
});

test.each([
  ['exp(2πi x ξ)', [cos(2 * PI * x * xi), sin(2 * PI * x * xi)]],
  ['e^(i x) + 1', [cos(x) + 1, sin(x)]],
  ['1/(x + 2im)', [x / (x * x + 4), -2 / (x * x + 4)]],
  ['conj(cis(x)) (1+i)^2', [2 * sin(x), 2 * cos(x)]],
  ['sqrt(xi + 0i)', [0, Math.sqrt(-xi)]],
  ['log(i xi)', [Math.log(abs(xi)), -PI / 2]],
  ['sin(x + i)', [sin(x) * Math.cosh(1), cos(x) * Math.sinh(1)]],
  ['cosh(i x)', [cos(x), 0]],
  ['i^i', [exp(-PI / 2), 0]],
  ['real(exp(i x))/exp(i xi)', [cos(x) * cos(xi), -cos(x) * sin(xi)]],
])('%s is complex', (text, expected) => {
  expect(valueAt(text, [x], [xi])).toEqual(expected.map((part) => expect.closeTo(part, 12)));
});

test('in the plane, x and xi are vectors', () => {
  const at = (text) => valueAt(text, [1, 2], [4, 6])[0];
  expect(['x·ξ', 'dot(x, xi)', 'x1 xi1 + x_2 ξ₂', '|x - xi|', 'np.linalg.norm(2xi - 2x)/2'].map(at)).toEqual([
    16, 16, 16, 5, 5,
  ]);
  expect(mistakeIn('phase', 'sin(x)', 2).message).toContain('x1');
});

test.each([
  ['x * (xi + 1', 4, /never closed/],
  ['x + xi)', 6, /closes nothing/],
  ['x +', 3, /ends too early/],
  ['sine(x)', 0, /Did you mean sin\?/],
  ['2*pix', 2, /Did you mean pi x\?/],
  ['sin x', 0, /sin\(x\)/],
  ['x/2pi', 3, /\/\(2 pi\)/],
  ['0,5 x', 1, /with a point/],
  ['\\sin(x)', 0, /backslash/],
  ['x1 xi', 0, /set dim to 2/],
  ['i x', 0, /phase is real/],
  ['atan2(x)', 0, /takes 2/],
  ['alert(1)', 0, /no function/],
  ['x; process.exit()', 1, /no meaning/],
  ['', 0, /empty/],
  [`${'('.repeat(100)}x${')'.repeat(100)}`, 64, /nested more than 64/],
  ['x'.padEnd(5000), 4000, /limit is 4000/],
  ['x+'.repeat(1500) + 'x', 999, /chains more than/],
])('mistake %# is pointed at', (text, at, message) => {
  expect(mistakeIn('phase', text, 1)).toMatchObject({ at, message: expect.stringMatching(message) });
});

test('a random formula has the value of the plain function that it was written from', () => {
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 5, depthSize: 'large' },
      fc.constantFrom(['x', x], ['xi', xi], ['2', 2], ['0.5', 0.5]),
      fc
        .tuple(tie('formula'), tie('formula'), fc.constantFrom('+', '-', '*', ' '))
        .map(([[a, p], [b, q], sign]) => [
          `(${a})${sign}(${b})`,
          sign === '+' ? p + q : sign === '-' ? p - q : p * q,
        ]),
      fc
        .tuple(tie('formula'), tie('formula'))
        .map(([[a, p], [b, q]]) => [`(${a})/(1 + (${b})^2)`, p / (1 + q * q)]),
      tie('formula').map(([a, p]) => [`-|sin(${a})|`, -abs(sin(p))]),
    ),
  }));
  fc.assert(
    fc.property(
      formula,
      ([text, value]) => abs(valueAt(text, [x], [xi])[0] - value) <= 1e-9 * (1 + abs(value)),
    ),
    { numRuns: 400 },
  );
});

test('any text is refused at a place in it, or computed and typeset', () => {
  const pieces = fc.constantFrom(
    ...'x xi x1 i 2 .5 1e3 + - * / ^ ** ( ) | , < == sin( exp( max( where( sqrt( abs( a_b c__ π ² √ \\ $ } 😀'.split(
      ' ',
    ),
    ' ',
  );
  fc.assert(
    fc.property(
      fc.oneof(
        fc.array(pieces, { maxLength: 7 }).map((parts) => parts.join('')),
        fc.string({ unit: 'binary' }),
      ),
      fc.constantFrom(1, 2),
      (text, dimension) => {
        const mistake = mistakeIn('entry', text, dimension);
        if (mistake) return mistake.at >= 0 && mistake.at <= text.length;
        katex.renderToString(texOf(parseFormula(text)));
        return valueAt(text, [1, 2].slice(0, dimension), [3, 4].slice(0, dimension)).length === 2;
      },
    ),
    { numRuns: 5000 },
  );
});
