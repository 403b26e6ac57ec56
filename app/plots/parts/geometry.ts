export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Rect extends Size {
  readonly x: number;
  readonly y: number;
}

/** Where a pointer is, in the units of the SVG element that heard it. */
export function pointerIn(event: {
  clientX: number;
  clientY: number;
  currentTarget: Element;
}): [x: number, y: number] {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/** Near enough to lay out labels without measuring them. */
export function textWidth(text: string, fontSize = 12): number {
  return 0.56 * fontSize * text.replace(/\p{M}/gu, '').length;
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value));
}
