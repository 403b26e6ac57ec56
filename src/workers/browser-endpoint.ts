import { expose } from 'comlink';
import { apiWith, type Abilities } from './api';

export function serve(abilities: Abilities): void {
  expose(apiWith(abilities));

  // The browser frees this lock when the worker dies, however it dies: see browser-host.ts.
  // Where storage is denied, so are locks, and such a death then goes unnoticed.
  navigator.locks
    ?.request(self.name, () => {
      self.postMessage('locked');
      return new Promise<never>(() => undefined);
    })
    .catch(() => undefined);
}
