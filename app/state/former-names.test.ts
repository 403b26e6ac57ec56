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

test('so may an experiment file', () => {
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
