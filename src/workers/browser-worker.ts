import { expose } from 'comlink';
import { api } from './api';

expose(api);

// The browser frees this lock when the worker dies, however it dies: see browser-host.ts.
if ('locks' in navigator) {
  void navigator.locks.request(self.name, () => {
    self.postMessage('locked');
    return new Promise<never>(() => undefined);
  });
}
