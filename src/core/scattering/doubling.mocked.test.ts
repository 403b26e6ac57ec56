import { expect, test, vi } from 'vitest';
import { scatter } from '../../library';

vi.mock('./settling', async (importOriginal) => ({ ...(await importOriginal()), changeBetween: () => 1 }));

test('a far field that never settles is given up after six doublings, and is not trusted', () => {
  const { lengths, trusted, warnings } = scatter({ curve: '0,0_0,1', wavelength: 10 });
  expect([lengths.length, trusted]).toEqual([64 * 2 ** 6, false]);
  expect(warnings).toEqual([expect.stringMatching(/has not settled.*cannot be refined further/)]);
});
