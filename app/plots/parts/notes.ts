import { textWidth } from './geometry';

/** Words for the point at (x, y) of a plot. */
interface Note {
  readonly x: number;
  readonly y: number;
  readonly text: string;
}

interface PlacedNote extends Note {
  readonly anchor: 'start' | 'end';
  readonly left: number;
  readonly right: number;
}

const GAP = 9;
const LINE_HEIGHT = 14;

function beside(note: Note, plotWidth: number): PlacedNote {
  const width = textWidth(note.text);
  const fitsRight = note.x + GAP + width <= plotWidth;
  const left = fitsRight ? note.x + GAP : note.x - GAP - width;
  return { ...note, anchor: fitsRight ? 'start' : 'end', left, right: left + width };
}

const covers = (note: PlacedNote, other: PlacedNote): boolean =>
  Math.abs(other.y - note.y) < LINE_HEIGHT && other.left < note.right && note.left < other.right;

/** Words that run under another peak would be read as its own. */
const misleads = (note: PlacedNote, other: PlacedNote): boolean =>
  note.text !== other.text && note.y > other.y && note.left < other.x && other.x < note.right;

/** Notes come most important first. Each goes right of its point if it fits, and gives way to those before it. */
export function placeNotes(notes: readonly Note[], plotWidth: number): PlacedNote[] {
  const placed: PlacedNote[] = [];
  for (const note of notes.map((one) => beside(one, plotWidth)))
    if (!placed.some((other) => covers(note, other) || misleads(note, other))) placed.push(note);
  return placed;
}
