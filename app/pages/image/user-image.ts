// Pictures of the user's, kept as grey squares from which any grid is sampled.

import { range } from 'd3';
import { InputError } from '../../../src/core/errors';
import { formatBytes } from '../../../src/core/units';
import type { FileReference } from '../../../src/core/kernels/files';
import { greyShades, type Shades } from '../../../src/core/pictures/shades';
import type { Spot2d } from '../../plots/ImagePanels';
import { heldFile, keepFile } from '../../state/files';

const SIDE = 256;
const MAX_IMAGE_BYTES = 200e6;

function blackSquare(): OffscreenCanvasRenderingContext2D {
  const context = new OffscreenCanvas(SIDE, SIDE).getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.fillRect(0, 0, SIDE, SIDE);
  context.imageSmoothingQuality = 'high';
  return context;
}

function keepSquare(context: OffscreenCanvasRenderingContext2D, name: string): FileReference {
  const { data: pixels } = context.getImageData(0, 0, SIDE, SIDE);
  const data = new Float64Array(2 * SIDE * SIDE);
  for (let k = 0; k < SIDE * SIDE; k++)
    data[2 * (Math.floor(k / SIDE) + SIDE * (k % SIDE))] =
      (0.2126 * pixels[4 * k] + 0.7152 * pixels[4 * k + 1] + 0.0722 * pixels[4 * k + 2]) / 255;
  return keepFile({ rows: SIDE, cols: SIDE, data }, name);
}

/** What a picture has that a grid of brightnesses has not. */
function traitsOf(bitmap: ImageBitmap): { isColoured: boolean; isTransparent: boolean; isDark: boolean } {
  const context = blackSquare();
  context.clearRect(0, 0, SIDE, SIDE);
  context.drawImage(bitmap, 0, 0, SIDE, SIDE);
  const { data } = context.getImageData(0, 0, SIDE, SIDE);
  const some = (test: (at: number) => boolean): boolean => range(0, data.length, 4).some(test);
  return {
    isColoured: some((at) => Math.abs(data[at] - data[at + 1]) + Math.abs(data[at + 1] - data[at + 2]) > 8),
    isTransparent: some((at) => data[at + 3] < 250),
    isDark: !some((at) => data[at + 3] > 127 && data[at] + data[at + 1] + data[at + 2] > 150),
  };
}

/** Fits a picture of any shape into the square, and says how. */
export async function importImage(file: File, n: number): Promise<{ image: FileReference; how: string }> {
  if (file.size > MAX_IMAGE_BYTES)
    throw new InputError(`${file.name} is larger than ${formatBytes(MAX_IMAGE_BYTES)}.`);
  const bitmap = await createImageBitmap(file).catch(() => {
    throw new InputError(`${file.name} is not an image that this browser can read. Use a PNG or a JPEG.`);
  });
  const { width, height } = bitmap;
  const { isColoured, isTransparent, isDark } = traitsOf(bitmap);
  const context = blackSquare();
  const scale = SIDE / Math.max(width, height);
  // Dark strokes on nothing would vanish on black.
  context.fillStyle = isTransparent && isDark ? '#fff' : '#000';
  const [wide, high] = [width, height].map((length) => Math.max(1, scale * length));
  const frame = [(SIDE - wide) / 2, (SIDE - high) / 2, wide, high] as const;
  context.fillRect(...frame);
  context.drawImage(bitmap, ...frame);
  bitmap.close();
  const steps = [
    `scaled from ${width} × ${height} pixels to the ${n} × ${n} grid`,
    width !== height && `padded with black ${width > height ? 'above and below' : 'at the sides'}`,
    isColoured && 'turned to grey by its brightness',
    isTransparent && `laid on ${isDark ? 'white' : 'black'} where it is transparent`,
  ];
  return {
    image: keepSquare(context, file.name),
    how: `${file.name} was ${new Intl.ListFormat('en').format(steps.filter((step) => step !== false))}.`,
  };
}

/** A stroke over the picture that is shown, which is the user's own file if there is one. */
export function paintOver(
  image: string,
  shown: Shades,
  stroke: readonly Spot2d[],
  { width, colour }: { width: number; colour: string },
): FileReference {
  const own = heldFile(image);
  const { rows, cols, levels } = own ? greyShades(own) : shown;
  const base = new OffscreenCanvas(cols, rows);
  base.getContext('2d')?.putImageData(
    new ImageData(
      Uint8ClampedArray.from({ length: 4 * levels.length }, (_, k) => (k % 4 === 3 ? 255 : levels[k >> 2])),
      cols,
    ),
    0,
    0,
  );
  const context = blackSquare();
  context.imageSmoothingEnabled = false;
  context.drawImage(base, 0, 0, SIDE, SIDE);
  Object.assign(context, {
    strokeStyle: colour,
    lineWidth: width * SIDE,
    lineCap: 'round',
    lineJoin: 'round',
  });
  context.moveTo(SIDE * stroke[0][1] - 0.01, SIDE * stroke[0][0]);
  for (const [down, across] of stroke) context.lineTo(SIDE * across, SIDE * down);
  context.stroke();
  return keepSquare(context, 'painting');
}

export function blankImage(): FileReference {
  return keepSquare(blackSquare(), 'painting');
}
