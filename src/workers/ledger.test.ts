import { expect, test } from 'vitest';
import { MAX_BYTES } from '../core/simd/memory';
import { MemoryLedger } from './ledger';

/** A worker that is granted what `grant` says, and has used `held` bytes. */
async function join(ledger, purpose, grant, held = 0) {
  const api = { reserveMemory: async (most, least) => grant(most, least), heldBytes: async () => held };
  const account = ledger.open(api, purpose);
  await account.ready;
  account.update();
  await Promise.resolve();
  return account;
}

test("what the other memories hold comes off the device's share, until they close", async () => {
  const ledger = new MemoryLedger(4.8e9);
  await join(ledger, 'runs', () => MAX_BYTES, 3e9);
  const other = await join(ledger, 'other', () => MAX_BYTES, 2e9);
  expect(ledger.limitFor('runs')).toBe(2.8e9);
  other.close();
  expect(ledger.limitFor('runs')).toBeGreaterThan(3.7e9);
  expect(ledger.limitFor()).toBe(1.8e9);
});

test('a grant that was stepped down bounds the whole tab, and pictures then ask for half', async () => {
  const ledger = new MemoryLedger();
  const asked = [];
  const grant = (most) => Math.min(asked[asked.push(most) - 1], 1e9);
  await Promise.all([join(ledger, 'runs', grant), join(ledger, 'pictures', grant, 70e6)]);
  expect(asked).toEqual([MAX_BYTES, 0.5e9]);
  expect(ledger.limitFor('runs')).toBe(800e6);
});

test('a new pool waits for the memory of the one that it replaces', async () => {
  const ledger = new MemoryLedger();
  (await join(ledger, 'runs', () => 1e9)).close();
  const free = [1e8, 1e8, 1e9];
  await join(ledger, 'runs', (_, least) => [free.shift()].find((bytes) => bytes >= least) ?? 0);
  expect(ledger.limitFor('runs')).toBe(870e6);
});

test('a worker that never answers, or gets nothing, does not hold up the next', async () => {
  const ledger = new MemoryLedger();
  ledger.open({ reserveMemory: () => new Promise(() => undefined) }, 'other').close();
  await expect(join(ledger, 'other', () => 0)).rejects.toThrow('grants no memory');
  await join(ledger, 'runs', () => 1e9);
  expect(ledger.limitFor('runs')).toBe(870e6);
});
