// Keeps the address, the settings and the run in step.
import { referencesIn } from '../../src/core/kernels/files';
import { settingsOf } from '../../src/core/settings/experiment';
import { mainStore } from './experiment-store';
import { heldFile, pendingSaves, restoreFiles } from './files';
import { experimentFor, formatRoute, ownSettings, parseRoute, RUN_PAGES } from './route';
import { COSTLY_SECONDS } from './runs';
import { isVouchedFor } from './showcase';
import { stopStudy } from './studies';
import { expectedSeconds } from './workers';

/** Changes closer together than this, as in a drag, share one entry in the browser's history. */
const GESTURE_MILLISECONDS = 600;
/** Browsers limit how often the address may change. */
const WRITE_MILLISECONDS = 150;

/** Settles once the first address has been read. */
export function followAddress(): Promise<void> {
  const { settings: store, runs, offerRun, startRun, refuseRun, stopRun } = mainStore;
  let offered: string | undefined;
  let lastChange = 0;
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

  store.subscribe((settings, before) => {
    const key = JSON.stringify(ownSettings(settings));
    if (!isReading && settings.problems.length === 0) {
      const isNewPlace = key !== JSON.stringify(ownSettings(before)) || settings.page !== before.page;
      if (isNewPlace && performance.now() - lastChange > GESTURE_MILLISECONDS) write('pushState');
      if (isNewPlace) lastChange = performance.now();
      pendingWrite ??= setTimeout(() => {
        pendingWrite = undefined;
        write();
      }, WRITE_MILLISECONDS);
    }
    if (settings.page !== before.page) stopStudy();
    if (settings.problems.length > 0) {
      offered = undefined;
      refuseRun();
    } else if (!RUN_PAGES.includes(settings.page)) {
      // A run that is cut short by leaving its page starts again on the way back.
      if (runs.getState().current?.state === 'running') offered = undefined;
      stopRun();
    } else {
      const experiment = experimentFor(settings.page, settings.experiment, settings.view);
      // A file that was missing and has been opened again makes it another run.
      const wanted = JSON.stringify([
        settingsOf(experiment),
        referencesIn(experiment).filter((file) => !heldFile(file)),
      ]);
      // The Image page shows what it can without Ġ, until that is asked for.
      const quickest = settings.page === 'image' ? { ...experiment, race: 'cg' } : experiment;
      // What a tile opens runs by itself, on a slow machine too.
      const isHeldBack =
        isVouchedFor(settings.page, settings.experiment) && expectedSeconds(quickest) > COSTLY_SECONDS;
      if (wanted !== offered && isHeldBack) startRun(quickest);
      else if (wanted !== offered) offerRun(experiment, quickest);
      offered = wanted;
    }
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
