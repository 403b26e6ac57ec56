import { type ReactNode, use, useCallback, useEffect, useState } from 'react';
import type { FieldPicture } from '../../../src/core/scattering/scatterer';
import { COLOUR_MAPS, paletteOf } from './colours';
import type { Rect } from './geometry';
import { type Paint, Raster } from './Raster';
import { VisibleContext } from './WhenVisible';

const OPAQUE = 255 << 24;
const [SIGNED, MAGNITUDE] = [COLOUR_MAPS.signed, COLOUR_MAPS.magnitude].map((colour) =>
  paletteOf(colour).map((pixel) => pixel | OPAQUE),
);
const PERIOD_MILLISECONDS = 1400;
const FRAME_MILLISECONDS = 45;

function usePhase(isMoving: boolean): number {
  const [phase, setPhase] = useState(0);
  const isOn = use(VisibleContext) && isMoving;
  useEffect(() => {
    if (!isOn) return undefined;
    let last = 0;
    let request = requestAnimationFrame(function frame(now) {
      if (now - last >= FRAME_MILLISECONDS) setPhase((2 * Math.PI * (last = now)) / PERIOD_MILLISECONDS);
      request = requestAnimationFrame(frame);
    });
    return () => cancelAnimationFrame(request);
  }, [isOn]);
  return phase;
}

interface WaveImageProps extends Rect {
  readonly field: FieldPicture;
  /** The value at the end of the colour map. */
  readonly limit: number;
  readonly isAmplitude: boolean;
  readonly isMoving: boolean;
}

/** The real part of field·exp(−iωt), or the field's amplitude. */
export function WaveImage({ field, limit, isAmplitude, isMoving, ...rect }: WaveImageProps): ReactNode {
  const phase = usePhase(isMoving && !isAmplitude);
  const paint = useCallback<Paint>(
    (context, width, height) => {
      const { values } = field;
      const image = context.createImageData(width, height);
      const pixels = new Uint32Array(image.data.buffer);
      const cosine = (128 * Math.cos(phase)) / limit;
      const sine = (128 * Math.sin(phase)) / limit;
      for (let row = height - 1, k = 0; row >= 0; row--)
        for (let at = row * width; at < (row + 1) * width; at++, k += 2) {
          const level = isAmplitude
            ? (256 * Math.sqrt(values[k] ** 2 + values[k + 1] ** 2)) / limit
            : 128 + cosine * values[k] + sine * values[k + 1];
          pixels[at] = (isAmplitude ? MAGNITUDE : SIGNED)[level < 0 ? 0 : level > 255 ? 255 : level | 0];
        }
      context.putImageData(image, 0, 0);
    },
    [field, limit, isAmplitude, phase],
  );
  return <Raster {...rect} paint={paint} grid={[field.width, field.height]} smooth />;
}
