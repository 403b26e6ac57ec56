import { expect, test } from 'vitest';
import { placeNotes } from './notes';

// The three highest peaks of the Mauna Loa spectrum, on a phone.
const PEAKS = [
  { x: 150, y: 50, text: '2.85 at 1.00' },
  { x: 246, y: 140, text: '0.81 at 2.001' },
  { x: 57, y: 141, text: '0.777 at 0.0297' },
];

test('on a phone no label lies against a peak that is not its own', () => {
  expect(placeNotes(PEAKS, 362).map(({ text, left }) => [text, left])).toEqual([
    ['2.85 at 1.00', 159],
    ['0.81 at 2.001', 255],
  ]);
});

test('a label with no room on the right ends at its point', () => {
  const [note] = placeNotes([PEAKS[1]], 300);
  expect(note.anchor).toBe('end');
  expect(note.right).toBeCloseTo(237);
});

test('the same words may pass under another point, but not over its words', () => {
  const atLeast = (x, y) => ({ x, y, text: 'at least' });
  expect(placeNotes([atLeast(200, 20), atLeast(170, 50)], 400)).toHaveLength(2);
  expect(placeNotes([atLeast(200, 20), atLeast(170, 25)], 400)).toHaveLength(1);
});
