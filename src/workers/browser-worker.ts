import { expose } from 'comlink';
import { api } from './api';

expose(api);

// The browser frees this lock when the worker dies, however it dies: see browser-host.ts.
// Where storage is denied, so are locks, and such a death then goes unnoticed.
navigator.locks
  ?.request(self.name, () => {
    self.postMessage('locked');
    return new Promise<never>(() => undefined);
  })
  .catch(() => undefined);
