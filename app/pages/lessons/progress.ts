// What a reader has done, and where a lecturer left off. It outlives a reload wherever the browser allows storage.

import { create } from 'zustand';
import { readStored, writeStored } from '../../state/storage';

/** A step of a lesson, or a slide of the lecture. */
export interface Place {
  readonly lesson: string;
  readonly slide: number;
}

/** Storage may hold anything, so each entry is checked where it is used. */
type Entries = Readonly<Record<string, unknown>>;

function storedEntries(): Entries | undefined {
  try {
    return { ...(JSON.parse(readStored('progress') ?? '') as Entries) };
  } catch {
    return undefined;
  }
}

const useEntries = create<Entries>(() => storedEntries() ?? {});
addEventListener('storage', () => useEntries.setState(storedEntries() ?? {}, true));

function keep(name: string, value: string | number | undefined): void {
  if (useEntries.getState()[name] === value) return;
  useEntries.setState({ [name]: value });
  writeStored('progress', JSON.stringify(useEntries.getState()));
}

/** The number of the step that the reader has reached. */
export function keepBookmark(lesson: string, slide: number | undefined): void {
  keep(`bookmark ${lesson}`, slide);
}

export function bookmarkIn(lesson: string): unknown {
  return useEntries.getState()[`bookmark ${lesson}`];
}

/** By its label, so that an exercise which is rewritten starts afresh. */
export function keepAnswer({ lesson, slide }: Place, label: string | undefined): void {
  keep(`answer ${lesson} ${slide}`, label);
}

export function answerAt({ lesson, slide }: Place): unknown {
  return useEntries.getState()[`answer ${lesson} ${slide}`];
}

/** A lesson is done once its exercise is answered. */
export function useStatus(lesson: string): 'Done' | 'Begun' | undefined {
  return useEntries((entries) => {
    if (Object.keys(entries).some((name) => name.startsWith(`answer ${lesson} `) && entries[name]))
      return 'Done';
    return entries[`bookmark ${lesson}`] ? 'Begun' : undefined;
  });
}

export function keepInterruption(place: Place | undefined): void {
  keep('interruption', place && `${place.lesson} ${place.slide}`);
}

/** The slide at which a presentation was ended. */
export function useInterruption(): Place | undefined {
  const match = /^([\w-]+) (\d+)$/.exec(useEntries(({ interruption }) => String(interruption)));
  return match ? { lesson: match[1], slide: Number(match[2]) } : undefined;
}
