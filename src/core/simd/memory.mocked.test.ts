import { afterEach, expect, test, vi } from 'vitest';

const { Memory } = WebAssembly;

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

/** The modules afresh, on an engine that first changes or refuses each request for a memory. */
async function onEngine(change) {
  vi.resetModules();
  vi.spyOn(WebAssembly, 'Memory').mockImplementation(function (descriptor) {
    return new Memory(change(descriptor));
  });
  return { ...(await import('./machine')), ...(await import('./heap')) };
}

function refuse() {
  throw new RangeError('could not allocate memory');
}

test('the maximum steps down until it is granted, and the heap can fill all of it', async () => {
  const { machine, allocate } = await onEngine((asked) => (asked.maximum > 2048 ? refuse() : asked));
  expect(machine().grantedBytes / 1e6).toBeCloseTo(110, 0);
  allocate(109e6);
  expect(() => allocate(2e6)).toThrow('Out of memory at 111 MB');
});

test('an engine that grants nothing gives a plain error', async () => {
  const { machine } = await onEngine(refuse);
  expect(machine).toThrow('grants no memory');
});

test.each([
  ['refuses', (asked) => (asked.shared ? refuse() : asked)],
  ['overlooks', (asked) => ({ ...asked, shared: false })],
])('where an engine %s sharing and has no atomics, views outlive large allocations', async (_, change) => {
  vi.stubGlobal('Atomics', undefined);
  const { machine, allocate, doublesAt } = await onEngine(change);
  const pointer = allocate(16);
  const view = doublesAt(pointer, 2);
  allocate(3e8);
  expect(() => allocate(3e9)).toThrow('Out of memory');
  view.set([3, 4]);
  expect(machine().memory.buffer).toBeInstanceOf(ArrayBuffer);
  expect(machine().loops.sumOfSquares(1, pointer)).toBe(25);
});
