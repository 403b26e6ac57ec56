// The two experiments with networks, as stores that outlive the page.
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { messageOf } from '../../../src/core/errors';
import { cifarSet, digitSet } from '../../../src/core/networks/image-sets';
import type { LayerPlan, ResnetPlan } from '../../../src/core/networks/plans';
import { Engine } from '../../../src/workers/engine';
import { compareLayers, compareResnets } from '../../../src/workers/network-studies';
import digitsUrl from '../../generated/digits.bin?url';
import { fullHost } from '../../state/workers';

let digits: Promise<Uint8Array> | undefined;

export function loadDigits(): Promise<Uint8Array> {
  digits ??= fetch(digitsUrl).then(async (response) => {
    if (!response.ok || !response.body)
      throw new Error(`The digits could not be loaded: ${response.status}.`);
    return new Uint8Array(
      await new Response(response.body.pipeThrough(new DecompressionStream('deflate-raw'))).arrayBuffer(),
    );
  });
  digits.catch(() => (digits = undefined));
  return digits;
}

export interface NetworkRun<Plan, Progress> {
  /** It has workers of its own, which hold the networks for as long as the tab is open. */
  readonly engine: Engine;
  readonly plan?: Plan;
  readonly progress?: Progress;
  readonly isTraining: boolean;
  readonly error?: string;
  /** With the same plan, it goes on from where it stopped. */
  readonly train: (plan: Plan) => void;
  /** After the request that is under way, so that the networks are kept. */
  readonly stop: () => void;
}

export const isSamePlan = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

function createRun<Plan, Progress>(
  study: (engine: Engine, plan: Plan) => AsyncGenerator<Progress>,
): UseBoundStore<StoreApi<NetworkRun<Plan, Progress>>> {
  const engine = new Engine(fullHost);
  let current: AsyncGenerator<Progress> | undefined;
  let isAsking = false;
  return create<NetworkRun<Plan, Progress>>((set, get) => {
    const end = (error?: string): void => {
      current = undefined;
      set({ isTraining: false, error });
    };
    const keepAsking = async (): Promise<void> => {
      isAsking = true;
      for (let asked; get().isTraining && (asked = current);) {
        try {
          const step = await asked.next();
          if (asked !== current) continue;
          if (step.done) end();
          else set({ progress: step.value });
        } catch (error) {
          if (asked === current) end(messageOf(error));
        }
      }
      isAsking = false;
    };
    return {
      engine,
      isTraining: false,
      stop: () => set({ isTraining: false }),
      train: (plan) => {
        if (!current || !isSamePlan(plan, get().plan)) {
          engine.stop();
          current = study(engine, plan);
          set({ plan, progress: undefined });
        }
        set({ isTraining: true, error: undefined });
        if (!isAsking) void keepAsking();
      },
    };
  });
}

export const useLayerRun = createRun(async function* (engine, plan: LayerPlan) {
  yield* compareLayers(engine, plan, await loadDigits());
});

/** The user's batches of CIFAR-10. `choice` tells one choice of files from the next. */
export const useBatches = create<{ files: readonly File[]; choice: number }>(() => ({
  files: [],
  choice: 0,
}));

export const useResnetRun = createRun(async function* (engine, plan: ResnetPlan & { choice: number }) {
  const { files } = useBatches.getState();
  const batches = await Promise.all(
    files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
  );
  const images = batches.length > 0 ? cifarSet(batches) : digitSet(await loadDigits(), plan.digits);
  yield* compareResnets(engine, plan, images);
});
