import fc from 'fast-check';
import { expect, test } from 'vitest';
import { at, dense, eye, relativeError, through, times } from '../../../test/naive';
import { denseKernel, entryFunction } from '../../../test/reference-kernels';
import { factorized, specOf } from '../../../test/run';
import { blockThrough, placeOfBlock, windowOf, wiringAt } from '../butterfly/wiring';
import { leastSquares } from '../linalg/qr';
import { blockOf, wholeOf } from '../linalg/window';
import { skeletonOf, tileOf } from './run/factor-entries';
import { traceFlow } from './kernel/flow';
import { inspectBlock } from './kernel/inspection';
import { errorShades, multiplyLinks } from './run/products';
import { measureRanks } from './kernel/rectangles';
import { patternShades, phaseShades } from './shades';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const pairingOf = ({ rowTree, levels }) => ({
  arity: rowTree.arity,
  depth: levels[0].rowLevel + levels[0].colLevel,
});
const wholeTile = (link) => tileOf(link, wholeOf(link)).values;

test.each(['ibf', 'id', 'bf-sampling'])(
  'an entry of K̇ by %s is the product of the blocks that the wiring names, and of no others',
  (method) => {
    const query = `kernel=fio&n=256&method=${method}&${method === 'ibf' ? 'order=6' : 'rank=4'}`;
    const { butterfly, operator } = factorized(query);
    const pairing = pairingOf(butterfly);
    const whole = through((x) => operator.apply(x), eye(256));
    fc.assert(
      fc.property(fc.nat(255), fc.nat(255), (row, col) => {
        const place = [(row + 0.5) / 256, (col + 0.5) / 256];
        let vector = dense(256, 1, (k) => [Number(k === col), 0]);
        let first = 0;
        for (const link of butterfly.links.toReversed()) {
          const block = blockThrough(link, pairing, place);
          expect(blockThrough(link, pairing, placeOfBlock(link, pairing, block))).toBe(block);
          const frame = blockOf(link, block);
          const before = vector;
          const inputs = dense(frame.cols, 1, (k) =>
            frame.col + k - first >= 0 && frame.col + k - first < before.rows
              ? at(before, frame.col + k - first, 0)
              : [0, 0],
          );
          vector = times(tileOf(link, frame).values, inputs);
          first = frame.row;
        }
        at(vector, row - first, 0).forEach((part, k) => expect(part).toBeCloseTo(at(whole, row, col)[k], 9));
      }),
      { numRuns: 15 },
    );
  },
);

test.each(['ibf', 'id'])(
  'a block of %s has the rows of the pairs it writes and the columns of those it reads',
  (method) => {
    const { butterfly, report } = factorized(`kernel=fio&n=2048&method=${method}`);
    const { rowTree, colTree } = report.trees;
    const length = (region) => {
      const { rows, cols } = windowOf(rowTree, colTree, region);
      if (rows * cols === 0) return rows + cols;
      const { ranks } = butterfly.levels.find(({ rowLevel }) => rowLevel === region.rowLevel);
      return sum(
        Array.from(
          { length: region.rowBoxes * region.colBoxes },
          (_, k) =>
            ranks[
              (region.rowBox + Math.floor(k / region.colBoxes)) * 2 ** region.colLevel +
                region.colBox +
                (k % region.colBoxes)
            ],
        ),
      );
    };
    for (const link of butterfly.links) {
      const { reads, writes } = wiringAt(link, rowTree, [0.37, 0.81]);
      expect(blockOf(link, blockThrough(link, rowTree, [0.37, 0.81]))).toMatchObject({
        rows: length(writes),
        cols: length(reads),
      });
    }
  },
);

test('the stored skeleton columns span their block', () => {
  const { butterfly, spec } = factorized('kernel=fio&n=1024&method=id');
  const skeleton = skeletonOf(butterfly, { rowLevel: 4, colLevel: 4, rowBox: 5, colBox: 11 });
  expect(skeleton).toHaveLength(butterfly.levels.find(({ rowLevel }) => rowLevel === 4).ranks[5 * 16 + 11]);
  const entry = entryFunction(spec);
  const block = dense(64, 64, (i, j) => entry(320 + i, 704 + j));
  const columns = dense(64, skeleton.length, (i, k) => entry(320 + i, skeleton[k]));
  expect(relativeError(times(columns, through(leastSquares, columns, block)), block)).toBeLessThan(1e-6);
});

test('the inspector’s error is the tail of its singular values, whose squares add up to the block’s', () => {
  const request = {
    spec: specOf('kernel=fio&n=512'),
    pair: { rowLevel: 3, colLevel: 4, rowBox: 2, colBox: 9 },
    tol: 1e-6,
  };
  const { singularValues, error, rows, cols, marks } = inspectBlock({ ...request, rank: 5, order: 5 });
  const squares = singularValues.map((value) => value ** 2);
  expect([rows, cols]).toEqual([64, 32]);
  expect(error).toBeCloseTo(Math.sqrt(sum(squares.slice(5)) / sum(squares)), 10);
  expect(marks.rows.map((share) => share.toFixed(3))).toEqual(['1.000', '0.854', '0.500', '0.146', '0.000']);
  expect(
    inspectBlock({
      ...request,
      spec: specOf('kernel=nufft&n=512&param=clustering=1'),
      pair: { ...request.pair, colBox: 0 },
    }),
  ).toBeUndefined();
});

test('ranks of rectangles: sampling agrees with the whole, admits saturation, and shuffling ruins a block', () => {
  const common = { spec: specOf('kernel=fourier&n=65536'), tol: 1e-6 };
  const square = (side) => ({ row: 0, col: 0, rows: side, cols: side });
  const [exact] = measureRanks({ ...common, windows: [square(384)] });
  const [sampled, saturated] = measureRanks({ ...common, windows: [square(384), square(8192)] });
  expect([exact.certainty, sampled.certainty, saturated.certainty]).toEqual(['exact', 'sampled', 'at-least']);
  expect(Math.abs(sampled.rank - exact.rank)).toBeLessThanOrEqual(1);
  expect(
    measureRanks({ ...common, spec: { ...common.spec, boxes: 'shuffled' }, windows: [square(384)] })[0].rank,
  ).toBeGreaterThan(20 * exact.rank);
});

test('a spike lights one pair for each row box, and comes out as a column of K', () => {
  const spec = specOf('kernel=fio&n=64');
  const { levels, output } = traceFlow({ spec, tol: 1e-9, signal: 'spike', spikeAt: 0.5 });
  expect(levels.map(({ sizes }) => sizes.filter(Boolean).length)).toEqual([1, 2, 4, 8, 16]);
  expect(
    relativeError(
      output,
      dense(64, 1, (i) => entryFunction(spec)(i, 32)),
    ),
  ).toBeLessThan(1e-9);
});

test('multiplying neighbours fills in as dense products do, and the whole chain gives K’s phases', () => {
  const { butterfly, spec } = factorized('kernel=fio&n=128&method=id&tol=1e-6');
  const product = times(wholeTile(butterfly.links[1]), wholeTile(butterfly.links[2]));
  const drawn = multiplyLinks(butterfly, 1, 2).shades.strengths;
  expect(patternShades(product).strengths.filter((strength, k) => strength !== drawn[k]).length).toBe(0);
  const { shades, filled } = multiplyLinks(butterfly, 0, butterfly.links.length - 1);
  const gaps = phaseShades(denseKernel(spec)).levels.map(
    (level, k) => Math.abs(level - shades.levels[k]) % 255,
  );
  expect([filled, Math.max(...gaps) <= 1]).toEqual([1, true]);
});

test('the error picture shows the size of K − K̇', () => {
  const { operator, spec } = factorized('kernel=fio&n=128&method=id&rank=4');
  const approximation = through((x) => operator.apply(x), eye(128));
  const exact = denseKernel(spec);
  const {
    levels,
    range: [low, high],
  } = errorShades(spec, operator, 1);
  const worst = levels.indexOf(Math.max(...levels));
  const i = worst >> 7;
  const j = worst % 128;
  const miss = Math.hypot(...at(exact, i, j).map((part, k) => part - at(approximation, i, j)[k]));
  expect((low * (high / low) ** (levels[worst] / 255)) / miss).toBeCloseTo(1, 1);
});
