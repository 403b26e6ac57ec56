import { messageOf } from '../core/errors';
import type { PictureData, PictureName, PictureRequest } from '../core/pictures/kernel/registry';
import { describeCrash, type Host, type OnCrash, type Thread } from './host';
import { fileSenderFor } from './file-sender';
import type { Account } from './ledger';

interface Running {
  readonly thread: Thread;
  readonly account?: Account;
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
      const { thread, account, crashed, sendFiles } = this.prepare();
      const draw = async (): Promise<unknown> => {
        await account?.ready;
        sendFiles(request);
        return thread.api.computePicture(name, request).finally(account?.update);
      };
      latest = { key, picture: Promise.race([draw(), crashed]) };
      this.#latest.set(name, latest);
      latest.picture.catch(() => this.#latest.delete(name));
    }
    return latest.picture as Promise<PictureData<Name>>;
  }

  #spawn(): Running {
    let reject: (error: Error) => void;
    const crashed = new Promise<never>((_, rejectCrashed) => (reject = rejectCrashed));
    crashed.catch(() => undefined);
    const crash: OnCrash = (reason, neverStarted) => {
      thread.terminate();
      account?.close();
      if (this.#running?.thread === thread) this.#running = undefined;
      reject(new Error(describeCrash(reason, neverStarted)));
    };
    const thread = this.#host.spawn(crash);
    const account = this.#host.ledger?.open(thread.api, 'pictures');
    account?.ready.catch((error: unknown) => crash(messageOf(error), true));
    return { thread, account, crashed, sendFiles: fileSenderFor(thread, this.#host.files) };
  }
}
