import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shortened, sliceText } from './user-text';

const CHARACTERS = ['a', ' ', '€', '😀', '🇳🇴', '👩‍🔬', 'e\u0301'];

test('a slice holds the characters that lie wholly inside it', () =>
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...CHARACTERS), { maxLength: 12 }),
      fc.integer({ min: -5, max: 30 }),
      fc.nat(40),
      (characters, start, end) => {
        const before = (count) => characters.slice(0, count).join('').length;
        expect(sliceText(characters.join(''), start, end)).toBe(
          characters.filter((_, k) => before(k) >= start && before(k + 1) <= end).join(''),
        );
      },
    ),
    { seed: 1 },
  ));

test('a slice from deep inside a long text is whole too', () =>
  expect(sliceText('😀'.repeat(1000), 1001, 1007)).toBe('😀😀'));

test('an ellipsis marks only a text that was cut', () =>
  expect([shortened('ab😀', 3), shortened('ab😀', 4)]).toEqual(['ab…', 'ab😀']));
