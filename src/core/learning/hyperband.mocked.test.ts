import { expect, test, vi } from 'vitest';
import { testArena } from '../../../test/run';
import { valuesOf } from '../linalg/differentiable';
import { entriesOf, fromArray } from '../linalg/matrix';
import { scoped } from '../simd/scratch';
import { Search } from './hyperband';
import { TRANSFORMS } from './targets';

const fate = vi.hoisted(() => ({ diverges: false }));

vi.mock('./descent', async (importOriginal) => {
  const original = await importOriginal();
  const advanceDescents = (batches, descents, count) => {
    if (!fate.diverges) return original.advanceDescents(batches, descents, count);
    entriesOf(valuesOf(descents[0].weights)).fill(NaN);
    return [NaN];
  };
  return { ...original, advanceDescents };
});

test.each([0, 1, 20])(
  'a last trial that diverges after %i ticks still leads, with its best weights',
  (ticks) => {
    fate.diverges = false;
    scoped(() => {
      const target = fromArray(TRANSFORMS.randn.create(16, 0));
      const options = {
        size: 16,
        depth: 1,
        tied: true,
        sharedLogits: true,
        isReal: false,
        rounds: 1,
        seed: 0,
      };
      const search = new Search(testArena(), target, options);
      // On a random target only the last trial is ever rounded.
      while (search.trials[search.leader].roundedAt === undefined) search.tick();
      const last = search.leader;
      const models = [search.modelOf(last)];
      while (models.length <= ticks) {
        search.tick();
        models.push(search.modelOf(last));
      }
      const errors = [Infinity, ...search.trials[last].errors.slice(search.trials[last].roundedAt)];

      fate.diverges = true;
      search.tick();
      expect(search.isOver).toBe(true);
      expect(search.trials[last].state).toBe('diverged');
      expect(search.leader).toBe(last);
      expect(search.modelOf(search.leader)).toEqual(models[errors.indexOf(Math.min(...errors))]);
    });
  },
);
