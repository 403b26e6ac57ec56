// Keeps the address and the settings in step.
import { referencesIn } from '../../src/core/kernels/files';
import { mainStore } from './experiment-store';
import { heldFile, pendingSaves, restoreFiles } from './files';
import { PAGES } from './pages';
import { formatRoute, HOME, parseRoute, settingsOnPage } from './route';
import { engine } from './workers';

/** Changes closer together than this, as in a drag, share one entry in the browser's history. */
const GESTURE_MILLISECONDS = 600;
/** Browsers limit how often the address may change. */
const WRITE_MILLISECONDS = 150;

/** Settles once the first address has been read. */
export function followAddress(): Promise<void> {
  const { settings: store } = mainStore;
  let lastChange = -Infinity;
  let isReading = false;
  let pendingWrite: ReturnType<typeof setTimeout> | undefined;
  let knownHash: string | undefined;
  const write = (how: 'pushState' | 'replaceState' = 'replaceState'): void => {
    // A link or the Back button changes the address a moment before we hear of it.
    if (location.hash !== knownHash) return;
    // The address names a file only once a reload would find it.
    const saves = pendingSaves(referencesIn(store.getState()));
    if (saves.length > 0) {
      const hashBefore = knownHash;
      void Promise.all(saves).then(() => knownHash === hashBefore && write(how));
      return;
    }
    history[how](null, '', formatRoute(store.getState()));
    knownHash = location.hash;
  };

  store.subscribe((route, before) => {
    if (route.page !== before.page) engine.closeIdle([...PAGES[HOME.page].tools, ...PAGES[route.page].tools]);
    if (isReading || route.problems.length > 0) return;
    const isNewPlace =
      route.page !== before.page || String(settingsOnPage(route)) !== String(settingsOnPage(before));
    if (isNewPlace && performance.now() - lastChange > GESTURE_MILLISECONDS) write('pushState');
    if (isNewPlace) lastChange = performance.now();
    pendingWrite ??= setTimeout(() => {
      pendingWrite = undefined;
      write();
    }, WRITE_MILLISECONDS);
  });

  const read = async (): Promise<void> => {
    clearTimeout(pendingWrite);
    pendingWrite = undefined;
    const { hash } = location;
    const route = parseRoute(hash, store.getState());
    const missing = referencesIn(route).filter((reference) => !heldFile(reference));
    if (missing.length > 0) await restoreFiles(missing);
    if (hash !== location.hash) return;
    knownHash = hash;
    isReading = true;
    store.setState(route);
    isReading = false;
    if (!hash) write();
  };
  addEventListener('hashchange', () => void read());
  return read();
}
