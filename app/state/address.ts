// Keeps the address, the settings and the run in step.
import { settingsOf } from '../../src/core/experiment/experiment';
import { mainDesk } from './desk';
import { experimentFor, formatRoute, parseRoute, RUN_PAGES } from './route';
import { stopStudy } from './studies';

/** Changes closer together than this, as in a drag, share one entry in the browser's history. */
const GESTURE_MILLISECONDS = 600;
/** Browsers limit how often the address may change. */
const WRITE_MILLISECONDS = 150;

export function followAddress(): void {
  const { settings: store, runs, offerRun, refuseRun, stopRun } = mainDesk;
  let offered: string | undefined;
  let lastChange = 0;
  let isReading = false;
  let pendingWrite: ReturnType<typeof setTimeout> | undefined;
  const write = (): void => history.replaceState(null, '', formatRoute(store.getState()));

  store.subscribe((settings, before) => {
    const key = JSON.stringify(settingsOf(settings.experiment));
    if (!isReading && settings.problems.length === 0) {
      const isNewPlace =
        key !== JSON.stringify(settingsOf(before.experiment)) || settings.page !== before.page;
      if (isNewPlace && performance.now() - lastChange > GESTURE_MILLISECONDS)
        history.pushState(null, '', formatRoute(settings));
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
      const experiment = experimentFor(settings.page, settings.experiment);
      const wanted = JSON.stringify(settingsOf(experiment));
      if (wanted !== offered) offerRun(experiment);
      offered = wanted;
    }
  });

  const read = (): void => {
    clearTimeout(pendingWrite);
    pendingWrite = undefined;
    isReading = true;
    store.setState(parseRoute(location.hash));
    isReading = false;
    if (!location.hash) write();
  };
  addEventListener('hashchange', read);
  read();
}
