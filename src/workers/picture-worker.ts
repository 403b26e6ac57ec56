import type { Painting, PaintingName, PaintingRequest } from '../core/pictures/registry';
import type { Host, Thread } from './host';
import { supplierFor } from './file-sender';

interface Running {
  readonly thread: Thread;
  readonly crashed: Promise<never>;
  readonly supply: (request: unknown) => void;
}

/** A worker apart from the team that draws K, so that pictures keep coming while a run is under way. */
export class Painter {
  readonly #host: Host;
  readonly #latest = new Map<PaintingName, { key: string; painting: Promise<unknown> }>();
  #running?: Running;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Starts the worker before it is needed. */
  prepare(): Running {
    return (this.#running ??= this.#spawn());
  }

  /** Figures that ask the same thing in a row share one answer. */
  paint<Name extends PaintingName>(name: Name, request: PaintingRequest<Name>): Promise<Painting<Name>> {
    const key = JSON.stringify(request);
    let latest = this.#latest.get(name);
    if (latest?.key !== key) {
      const { thread, crashed, supply } = this.prepare();
      supply(request);
      latest = { key, painting: Promise.race([thread.api.paint(name, request), crashed]) };
      this.#latest.set(name, latest);
      latest.painting.catch(() => this.#latest.delete(name));
    }
    return latest.painting as Promise<Painting<Name>>;
  }

  #spawn(): Running {
    let reject: (error: Error) => void;
    const crashed = new Promise<never>((_, rejectCrashed) => (reject = rejectCrashed));
    crashed.catch(() => undefined);
    const thread = this.#host.spawn((reason) => {
      thread.terminate();
      if (this.#running?.thread === thread) this.#running = undefined;
      reject(new Error(`A worker crashed: ${reason}`));
    });
    return { thread, crashed, supply: supplierFor(thread, this.#host.files) };
  }
}
