import { expect, test } from 'vitest';
import { readSettings } from '../../src/core/settings/experiment';
import { formatRoute, parseRoute, routeFor } from './route';

test('an address reads back as it was written', () => {
  const address =
    '#/factorize?kernel=fio-gauss&n=1000&method=ibf&tol=1e-6&inverse-tol=1e-3&param=sigma2=0.05&level=3&colour=rank';
  expect(formatRoute(parseRoute(address))).toBe(address);
});

test.each(['', '#', '#/', '#/factorize/'])('"%s" opens the example', (address) => {
  expect(parseRoute(address)).toMatchObject({
    page: 'factorize',
    given: { run: expect.arrayContaining([['kernel', 'dispersive']]) },
    problems: [],
  });
});

test('on the Train page, block is a size or what the inspector shows', () => {
  const address = '#/train?transform=dft&n=64&method=nearest&block=8&block=whole';
  expect(parseRoute(address)).toMatchObject({
    given: { train: expect.arrayContaining([['block', '8']]) },
    view: { block: 'whole' },
    problems: [],
  });
  expect(formatRoute(parseRoute(address))).toBe(address);
});

test('the last of a name holds', () => {
  expect(formatRoute(parseRoute('#/scatter?wavelength=0.25&angle=5&wavelength=0.28'))).toBe(
    '#/scatter?wavelength=0.28&angle=5',
  );
});

test('a plus sign in an exponent is not a space', () => {
  expect(readSettings(parseRoute('#/factorize?n=1e+3').given.run).settings.n).toBe(1000);
});

test('a bad page, setting and view are each named', () => {
  const { problems, given } = parseRoute('#/nowhere?n=%E0%A4&colour=pink');
  const all = [...problems, ...readSettings(given.run).problems];
  expect(all.map((problem) => problem.split(' must')[0])).toEqual(['The page', 'colour', 'n']);
});

test('the other tools of a page have their names in its link, and those of other pages wait', () => {
  const address = '#/train?n=16&layers.epochs=2&resnet.epochs=3';
  const route = parseRoute(address, parseRoute('#/scatter?angle=5'));
  expect(route.given).toMatchObject({
    train: [['n', '16']],
    layers: [['epochs', '2']],
    scatter: [['angle', '5']],
  });
  expect(formatRoute(route)).toBe(address);
});

test.each([
  ['run', 'n=64', 'factorize'],
  ['run', 'race=cg', 'solve'],
  ['run', 'race=cg&image=dots', 'image'],
  ['need', 'n=64', 'factorize'],
  ['resnet', 'epochs=2', 'train'],
  ['unknown', '', undefined],
])('a saved experiment for %s with %s opens on %s', (tool, query, page) => {
  expect(routeFor(tool, [...new URLSearchParams(query)])?.page).toBe(page);
});
