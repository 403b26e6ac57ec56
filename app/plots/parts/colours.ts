import { hcl, interpolateRgb, interpolateRgbBasis, lab, piecewise, rgb } from 'd3';
import type { ColourMap } from '../../../src/core/pictures/shades';
import { clamp } from './geometry';

export const SIDE_COLOURS = { row: 'var(--row)', col: 'var(--col)', middle: 'var(--middle)' } as const;

/** Cyclic in turns. Lightness rises and falls once, so the map survives colour blindness and grey print. */
function phaseColour(turns: number): string {
  return hcl(70 + 360 * turns, 40, 66 + 20 * Math.cos(2 * Math.PI * turns)).formatRgb();
}

// Stops of viridis (van der Walt and Smith) and of Brewer's RdBu. Importing D3's own brings all its other schemes along.
const VIRIDIS =
  '#440154 #48186a #472d7b #424086 #3b528b #33638d #2c728e #26828e #21918c #1fa088 #28ae80 #3fbc73 #5ec962 #84d44b #addc30 #d8e219 #fde725';
const viridis = piecewise(interpolateRgb, VIRIDIS.split(' ')) as (fraction: number) => string;
const BLUE_TO_RED = '#053061 #2166ac #4393c3 #92c5de #d1e5f0 #f7f7f7 #fddbc7 #f4a582 #d6604d #b2182b #67001f';

/** From 0 to 1, for ranks and magnitudes. */
export function magnitudeColour(fraction: number): string {
  return viridis(clamp(fraction || 0, 0, 1));
}

/** From 0, the most negative, to 1. */
const signedColour = interpolateRgbBasis(BLUE_TO_RED.split(' '));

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
