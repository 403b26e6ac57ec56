import type { PictureData, PictureName, PictureRequest } from '../core/pictures/registry';
import type { Host, Thread } from './host';
import { fileSenderFor } from './file-sender';

interface Running {
  readonly thread: Thread;
  readonly crashed: Promise<never>;
  readonly sendFiles: (request: unknown) => void;
}

/** A worker apart from the pool that draws K, so that pictures keep coming while a run is under way. */
export class PictureWorker {
  readonly #host: Host;
  readonly #latest = new Map<PictureName, { key: string; picture: Promise<unknown> }>();
  #running?: Running;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Starts the worker before it is needed. */
  prepare(): Running {
    return (this.#running ??= this.#spawn());
  }

  /** Figures that ask the same thing in a row share one answer. */
  computePicture<Name extends PictureName>(
    name: Name,
    request: PictureRequest<Name>,
  ): Promise<PictureData<Name>> {
    const key = JSON.stringify(request);
    let latest = this.#latest.get(name);
    if (latest?.key !== key) {
      const { thread, crashed, sendFiles } = this.prepare();
      sendFiles(request);
      latest = { key, picture: Promise.race([thread.api.computePicture(name, request), crashed]) };
      this.#latest.set(name, latest);
      latest.picture.catch(() => this.#latest.delete(name));
    }
    return latest.picture as Promise<PictureData<Name>>;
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
    return { thread, crashed, sendFiles: fileSenderFor(thread, this.#host.files) };
  }
}
