import { hcl, interpolateRdBu, interpolateViridis, lab, rgb } from 'd3';
import type { ColourMap } from '../../../src/core/pictures/shades';

export const SIDE_COLOURS = { row: 'var(--row)', col: 'var(--col)', middle: 'var(--middle)' } as const;

/** Cyclic in turns. Lightness rises and falls once, so the map survives colour blindness and grey print. */
function phaseColour(turns: number): string {
  return hcl(70 + 360 * turns, 40, 66 + 20 * Math.cos(2 * Math.PI * turns)).formatRgb();
}

/** From 0 to 1, for ranks and magnitudes. */
export const magnitudeColour: (fraction: number) => string = interpolateViridis;

/** From 0, the most negative, to 1. */
function signedColour(fraction: number): string {
  return interpolateRdBu(1 - fraction);
}

export const COLOUR_MAPS: Record<ColourMap, (fraction: number) => string> = {
  phase: phaseColour,
  signed: signedColour,
  magnitude: magnitudeColour,
  grey: (fraction) => rgb(255 * fraction, 255 * fraction, 255 * fraction).formatRgb(),
  logarithm: magnitudeColour,
  pattern: () => '#6473d8',
};

export function inkOn(colour: string): string {
  return lab(colour).l > 56 ? '#111' : '#fff';
}

const PALETTE_SIZE = 256;

/** A colour map as pixels without their alpha, for filling images quickly. */
export function paletteOf(colour: (fraction: number) => string): Uint32Array {
  return Uint32Array.from({ length: PALETTE_SIZE }, (_, k) => {
    const { r, g, b } = rgb(colour(k / (PALETTE_SIZE - 1))).clamp();
    return r | (g << 8) | (b << 16);
  });
}
