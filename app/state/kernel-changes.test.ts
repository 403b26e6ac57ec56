import { expect, test } from 'vitest';
import { readSettings } from '../../src/core/settings/experiment';
import { withOwnChanges } from './kernel-changes';
import { parseRoute } from './route';

function edited(link, ...phases) {
  const { settings: experiment } = readSettings(parseRoute(`#/factorize?${link}`).given.run);
  return phases.reduce((before, phase) => ({ ...before, ...withOwnChanges(before, { phase }) }), experiment);
}

test('a parameter keeps its value through edits that leave its name out', () => {
  const link = 'phase=x*xi+c*xi+d*x&param=c=2.5&param=d=-3';
  expect(edited(link, 'x*xi', 'x*xi+d*x').params).toEqual({ d: -3 });
  expect(edited(link, 'x*xi', 'x*xi+d*x', 'x*xi+d*x+c*xi').params).toEqual({ c: 2.5, d: -3 });
});

test('a value from an earlier formula does not replace the default that a link left alone', () => {
  edited('phase=x*xi+c*xi&param=c=2.5', 'x*xi');
  expect(edited('phase=x*xi+c*x', 'x*xi', 'x*xi-c*x').params.c).not.toBe(2.5);
});
