import { expect, test } from 'vitest';
import { parseSettings } from '../../src/core/settings/experiment';
import { readExperimentFile } from '../../src/core/settings/experiment-file';
import { formatRoute, parseRoute } from './route';

test('a link may call plain CG adjoint and GMRES none, and other settings keep those words', () => {
  const route = parseRoute(
    '#/solve?preconditioner=none&race=adjoint,inverse:1e-3,none&contender=adjoint&sweeps=none&action=adjoint&pin=preconditioner=adjoint',
  );
  expect(route).toMatchObject({
    problems: [],
    experiment: { preconditioner: 'gmres', race: 'cg,inverse:1e-3,gmres', sweeps: 'none' },
    view: { contender: 'cg', action: 'adjoint', pin: 'preconditioner=adjoint' },
  });
  expect(formatRoute(route)).toContain('race=cg,inverse%3A1e-3,gmres');
});

test.each([
  'compare=tol',
  'chapter=compare-methods',
  'chapter=two-runs-side-by-side',
  'figure=compare-pay-off',
  'figure=pinned-ranks',
  'figure=present-chain',
])('a link with %s opens as the same link without it', (retired) => {
  const link = '#/factorize?kernel=fio&n=300&tol=1e-3&level=2&pin=kernel=nufft%26n=512';
  expect(parseRoute(`${link}&${retired}`)).toEqual(parseRoute(link));
  expect(parseRoute(link)).toMatchObject({ problems: [], view: { level: 2, pin: 'kernel=nufft&n=512' } });
});

test('an experiment file may use the former names too', () => {
  const file = { version: 1, n: 64, preconditioner: 'adjoint', race: 'none,jacobi', sweeps: 'none' };
  expect(parseSettings(readExperimentFile(JSON.stringify(file)).settings)).toMatchObject({
    n: 64,
    preconditioner: 'cg',
    race: 'gmres,jacobi',
    sweeps: 'none',
  });
});

test('a flag or an option may not, and the refusal lists the names', () => {
  expect(() => parseSettings([['preconditioner', 'adjoint']])).toThrow(/cg.*gmres/);
  expect(() => parseSettings([['race', 'cg,none']])).toThrow(/cg.*gmres/);
});
