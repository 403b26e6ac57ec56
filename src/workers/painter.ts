import type { Painting, PaintingName, PaintingRequest } from '../core/pictures/paintings';
import type { Host, Thread } from './host';

/** A worker apart from the team that draws K, so that pictures keep coming while a run is under way. */
export class Painter {
  readonly #host: Host;
  #running?: { thread: Thread; crashed: Promise<never> };

  constructor(host: Host) {
    this.#host = host;
  }

  paint<Name extends PaintingName>(name: Name, request: PaintingRequest<Name>): Promise<Painting<Name>> {
    const { thread, crashed } = (this.#running ??= this.#spawn());
    return Promise.race([thread.api.paint(name, request) as Promise<Painting<Name>>, crashed]);
  }

  #spawn(): { thread: Thread; crashed: Promise<never> } {
    let reject: (error: Error) => void;
    const crashed = new Promise<never>((_, rejectCrashed) => (reject = rejectCrashed));
    const thread = this.#host.spawn((reason) => {
      thread.terminate();
      if (this.#running?.thread === thread) this.#running = undefined;
      reject(new Error(`A worker crashed: ${reason}`));
    });
    return { thread, crashed };
  }
}
