// Local storage, which is closed to some embedded pages, and may be full.

const PREFIX = 'butterfly-playground.';

export function readStored(name: string): string | undefined {
  try {
    return localStorage.getItem(PREFIX + name) ?? undefined;
  } catch {
    return undefined;
  }
}

export function writeStored(name: string, text: string): void {
  try {
    localStorage.setItem(PREFIX + name, text);
  } catch {
    // What the caller holds then lasts for this visit.
  }
}
