import type { PictureRequest } from '../core/experiment/picture';
import type { Shades } from '../core/experiment/shades';
import type { Host, Thread } from './host';

/** A worker apart from the team that draws K, so that pictures keep coming while a run is under way. */
export class Painter {
  readonly #host: Host;
  #running?: { thread: Thread; crashed: Promise<never> };

  constructor(host: Host) {
    this.#host = host;
  }

  picture(request: PictureRequest): Promise<Shades> {
    const { thread, crashed } = (this.#running ??= this.#spawn());
    return Promise.race([thread.api.picture(request), crashed]);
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
