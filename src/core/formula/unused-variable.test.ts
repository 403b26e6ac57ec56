import { expect, test } from 'vitest';
import { experimentOf, factorized } from '../../../test/run';
import { unusedVariableIn } from './unused-variable';

test.each([
  ['x*y', 'x*xi'],
  ['t*f', 'x*xi'],
  ['-c f t', '-c xi x'],
  ['a*x*k + exp(k)', 'a*x*xi + exp(xi)'],
  ['t*xi', 'x*xi'],
  ['ωx', 'xi x'],
  ['x1*y1 + x2*y2', 'x1*xi1 + x2*xi2'],
  ['left*right', 'x*xi'],
])('%s is mended to %s', (phase, mended) => {
  expect(unusedVariableIn({ phase }).mended).toEqual({ phase: mended });
});

test.each([{ phase: 'c*x*ξ' }, { phase: 'x', amplitude: 'y*xi' }, { phase: 'x1*xi2*c' }, {}])(
  '%o is left alone',
  (formulas) => expect(unusedVariableIn(formulas)).toBeUndefined(),
);

test('where there are no sliders, the refusal names the variable and the fix', () => {
  expect(() => experimentOf('phase=t*f')).toThrow(/does not use x.*or xi.*write x for t and xi for f/);
});

test('with no name to mistake, there is a warning and no guess', () => {
  expect(unusedVariableIn({ entry: 'x^2' }).mended).toBeUndefined();
  expect(factorized('entry=x^2&n=16').report.warnings).toEqual([
    expect.stringMatching(/does not use xi.*all columns/),
  ]);
});
