import { createContext } from 'react';

/** Canvases cannot follow the style sheet, so they repaint when this changes. */
export const ThemeContext = createContext<'light' | 'dark'>('light');
