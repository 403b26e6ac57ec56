import { expect, test } from 'vitest';
import { scientific } from '../../src/core/units';

test.each([
  [1e-6, '10⁻⁶'],
  [4.64e-7, '4.6×10⁻⁷'],
  [9.99e-7, '1.0×10⁻⁶'],
  [-2.5e-3, '−2.5×10⁻³'],
  [0.25, '0.25'],
  [461.3, '461'],
  [0, '0'],
  [NaN, '—'],
])('%f reads %s', (value, text) => expect(scientific(value)).toBe(text));
