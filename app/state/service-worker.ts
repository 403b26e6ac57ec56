import { pause, releaseScript, wasReloaded } from '../../src/workers/lost-script';

const PATIENCE_MILLISECONDS = 2000;

function serviceWorkers(): ServiceWorkerContainer | undefined {
  try {
    return navigator.serviceWorker;
  } catch {
    // Where storage is denied, even looking is.
    return undefined;
  }
}

/** Only the newest worker is asked, as an earlier one may throw away scripts that other tabs still need. */
async function askForCopy(registration: ServiceWorkerRegistration): Promise<void> {
  await registration.update();
  const newest = registration.installing ?? registration.waiting ?? registration.active;
  newest?.postMessage({ release: releaseScript() });
}

/** Settles when the page can go on. On a first visit to a host without isolation it reloads instead, once, to gain threads. */
export async function startServiceWorker(): Promise<void> {
  const workers = serviceWorkers();
  // The product's own server sends the headers, and its port may serve some other project tomorrow.
  const isLocalServer =
    crossOriginIsolated && ['127.0.0.1', 'localhost'].includes(location.hostname) && !workers?.controller;
  if (!workers || isLocalServer || window !== top) return;

  const isReady = workers.register('./service-worker.js').then(
    async () => {
      askForCopy(await workers.ready).catch(() => undefined);
      return true;
    },
    () => false,
  );
  if (crossOriginIsolated || workers.controller || wasReloaded()) return;
  if (!(await Promise.race([isReady, pause(PATIENCE_MILLISECONDS)]))) return;
  location.reload();
  await new Promise(() => undefined);
}
