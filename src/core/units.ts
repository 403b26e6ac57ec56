function threeFigures(value: number): string {
  return String(Number(value.toPrecision(value < 10 ? 2 : 3)));
}

/** In decimal units. */
export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes) * 1.0005) / 3));
  return `${threeFigures(bytes / 1000 ** power)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

export function formatSeconds(seconds: number): string {
  if (seconds >= 7200) return `${threeFigures(seconds / 3600)} h`;
  if (seconds >= 120) return `${Math.round(seconds / 60)} min`;
  if (seconds > 0 && seconds < 0.9995e-4) return `${threeFigures(1e6 * seconds)} µs`;
  return seconds < 0.9995 ? `${threeFigures(1000 * seconds)} ms` : `${threeFigures(seconds)} s`;
}

/** As in "1 cell" and "1,200 cells". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}
