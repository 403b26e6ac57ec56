// What the surroundings of a figure can ask of it: a page asks nothing, and a lesson or an embedding a good deal.

import { createContext } from 'react';

/** A figure's own numbers, for prose to quote. */
export type Readings = Readonly<Record<string, number | undefined>>;

export interface FigureHost {
  /** If given, other figures are left out. */
  readonly shown?: readonly string[];
  readonly title?: string;
  /** False leaves it out. */
  readonly caption?: string | false;
  readonly height?: number;
  /** The figure is enlarged by this after it is laid out, so its canvases need more pixels. */
  readonly magnification?: number;
  readonly showsControl?: (name: string) => boolean;
  /** The figure that fills the window, in a page that is embedded. */
  readonly embedded?: string;
  readonly onReadings?: (figure: string, readings: Readings | undefined) => void;
  readonly onEmbed?: (figure: { id: string; title: string; controls: string[] }) => void;
}

export const FigureHostContext = createContext<FigureHost>({});

/** The greatest height of a plot. It is finite while settings cover a part of the window. */
export const RoomContext = createContext(Infinity);

/** A control's name in an address. */
export function controlName(label: string): string {
  return label.toLowerCase().replace(/\W+/g, '-');
}

/** What stands among a figure's controls with no name of its own is a button or a note. */
export function nameOfControl({ dataset, tagName }: HTMLElement): string {
  return dataset.control ?? (tagName === 'P' ? 'note' : 'buttons');
}
