// The gallery's pictures of the pages about waves.
import { type FieldPicture, Scatterer } from '../scattering/scatterer';
import { gatherOf, lineOf } from '../seismic/gather';
import { scoped } from '../simd/scratch';
import { realShades, type Shades } from './shades';

const DISH = { curve: 'dish', wavelength: 0.3, angle: 15 };
const GATHER_SIZE = 250;

function shadesOf(
  rows: number,
  cols: number,
  limit: number,
  valueAt: (row: number, col: number) => number,
): Shades {
  const data = new Float64Array(2 * rows * cols).map((_, k) =>
    k % 2 ? 0 : valueAt((k >> 1) % rows, Math.floor(k / 2 / rows)),
  );
  return realShades({ rows, cols, data }, limit);
}

export function wavePicture({ kind }: { kind: 'field' | 'gather' }): Shades {
  if (kind === 'gather')
    return scoped(() => {
      const { traces } = gatherOf({ size: GATHER_SIZE });
      return shadesOf(GATHER_SIZE, GATHER_SIZE, 0.6, (time, trace) => lineOf(traces, trace)[time]);
    });
  const scatterer = new Scatterer();
  try {
    const { width, height, values } = scatterer.run(
      { scattering: DISH, field: 'total', isDraft: true },
      () => undefined,
    ).field as FieldPicture;
    return shadesOf(height, width, 2, (row, col) => values[2 * ((height - 1 - row) * width + col)]);
  } finally {
    scatterer.release();
  }
}
