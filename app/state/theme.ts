import { create } from 'zustand';
import { PRECONDITIONERS } from '../../src/core/preconditioners/registry';

export type Theme = 'light' | 'dark';

const STORAGE_KEY = 'butterfly-playground.theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

function preferred(): Theme {
  try {
    const stored = localStorage.getItem(STORAGE_KEY);
    if (stored === 'light' || stored === 'dark') return stored;
  } catch {
    // Storage is closed to some embedded pages.
  }
  return systemIsDark.matches ? 'dark' : 'light';
}

export const useTheme = create<Theme>(preferred);

export function showTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  for (const [name, { colour }] of Object.entries(PRECONDITIONERS))
    document.documentElement.style.setProperty(`--${name}`, colour[theme]);
  useTheme.setState(theme, true);
}

export function toggleTheme(): void {
  const theme = useTheme.getState() === 'dark' ? 'light' : 'dark';
  showTheme(theme);
  try {
    localStorage.setItem(STORAGE_KEY, theme);
  } catch {
    // The choice then lasts for this visit.
  }
}

showTheme(preferred());
systemIsDark.addEventListener('change', () => showTheme(preferred()));
