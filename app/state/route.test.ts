import { expect, test } from 'vitest';
import { formatRoute, parseRoute } from './route';

test('an address reads back as it was written', () => {
  const address =
    '#/factorize?kernel=fio-gauss&n=1000&method=ibf&tol=1e-6&inverse-tol=1e-3&param=sigma2=0.05&level=3&colour=rank';
  expect(formatRoute(parseRoute(address))).toBe(address);
});

test.each(['', '#', '#/', '#/factorize/'])('"%s" opens the example', (address) => {
  expect(parseRoute(address)).toMatchObject({
    page: 'factorize',
    experiment: { method: 'ibf' },
    problems: [],
  });
});

test('on the Train page, block is a size or what the inspector shows', () => {
  const address = '#/train?transform=dft&n=64&method=nearest&block=8&block=whole';
  expect(parseRoute(address)).toMatchObject({
    training: { block: 8 },
    view: { block: 'whole' },
    problems: [],
  });
  expect(formatRoute(parseRoute(address))).toBe(address);
});

test('on a page that reads its own settings too, the last of a name holds', () => {
  expect(formatRoute(parseRoute('#/scatter?wavelength=0.25&angle=5&wavelength=0.28'))).toBe(
    '#/scatter?wavelength=0.28&angle=5',
  );
});

test('a plus sign in an exponent is not a space', () => {
  expect(parseRoute('#/factorize?n=1e+3').experiment.n).toBe(1000);
});

test('a bad page, setting and view are each named', () => {
  const { problems } = parseRoute('#/nowhere?n=%E0%A4&colour=pink');
  expect(problems.map((problem) => problem.split(' must')[0])).toEqual(['The page', 'n', 'colour']);
});
