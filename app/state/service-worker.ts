const PATIENCE_MILLISECONDS = 2000;

/** Settles when the page can go on. On a first visit to a host without isolation it reloads instead, once, to gain threads. */
export async function startServiceWorker(): Promise<void> {
  // The product's own server sends the headers, and its port may serve some other project tomorrow.
  const isOwnServer =
    crossOriginIsolated &&
    ['127.0.0.1', 'localhost'].includes(location.hostname) &&
    !navigator.serviceWorker?.controller;
  if (!navigator.serviceWorker || isOwnServer || window !== top) return;

  const isReady = navigator.serviceWorker.register('./service-worker.js').then(
    async () => {
      (await navigator.serviceWorker.ready).active?.postMessage('keep a copy');
      return true;
    },
    () => false,
  );
  const [visit] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if (crossOriginIsolated || navigator.serviceWorker.controller || visit?.type === 'reload') return;
  if (!(await Promise.race([isReady, new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS))])))
    return;
  location.reload();
  await new Promise(() => undefined);
}
