import { wrap } from 'comlink';
import type { Api } from './api';
import type { Host, Thread } from './host';

function spawn(start: (name: string) => Worker, onCrash: (reason: string) => void): Thread {
  const name = `butterfly-worker-${crypto.getRandomValues(new Uint32Array(2)).join('-')}`;
  const worker = start(name);
  let dismissed = false;
  const crash = (reason: string): void => {
    if (!dismissed) onCrash(reason);
  };
  worker.addEventListener('error', (event) => {
    event.preventDefault();
    crash(event.message || 'its script could not be loaded');
  });
  // A worker that the browser kills raises no error event, but it does let go of its lock.
  worker.addEventListener('message', ({ data }) => {
    if (data === 'locked') void navigator.locks.request(name, () => crash('it was shut down'));
  });
  return {
    api: wrap<Api>(worker),
    terminate: () => {
      dismissed = true;
      worker.terminate();
    },
  };
}

function hostOf(start: (name: string) => Worker): Host {
  return {
    spawn: (onCrash) => spawn(start, onCrash),
    cores: navigator.hardwareConcurrency || 1,
    canShareMemory: self.crossOriginIsolated,
  };
}

export const browserHost = hostOf(
  (name) =>
    new Worker(new URL('./browser-worker.ts', import.meta.url), {
      type: 'module',
      name: /* @vite-ignore */ name,
    }),
);
export const fullBrowserHost = hostOf(
  (name) =>
    new Worker(new URL('./browser-full-worker.ts', import.meta.url), {
      type: 'module',
      name: /* @vite-ignore */ name,
    }),
);
