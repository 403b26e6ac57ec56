import { expose } from 'comlink';
import { apiWith, type Abilities } from './api';

export function serve(abilities: Abilities): void {
  expose(apiWith(abilities));

  // The browser frees this lock when the worker dies, however it dies: see browser-host.ts.
  if ('locks' in navigator) {
    void navigator.locks.request(self.name, () => {
      self.postMessage('locked');
      return new Promise<never>(() => undefined);
    });
  }
}
