// A wave that meets sound-soft curves.
import { ComputationError } from '../../errors';
import { writeCsv } from '../../formats/csv';
import { writeNpy } from '../../formats/npy';
import { CURVE_SEPARATOR, namedCurve, type Vertex, verticesIn } from '../../kernels/named-curves';
import { describeOutcome } from '../../pipeline/result-words';
import { densityRows, farFieldRows } from '../../scattering/rows';
import type { Scattered } from '../../scattering/scatterer';
import { FIRST_PPW, SCATTER_FIELDS, type ScatterSettings } from '../../scattering/settings';
import { usualWavelength, viewOf } from '../../scattering/view';
import { describeCurves, formatShare } from '../../scattering/words';
import type { Cost } from '../../settings/cost';
import { DEFAULTS } from '../../settings/experiment';
import { MIN_SIZE } from '../../settings/fields';
import { estimateCost } from '../../settings/limits';
import { formatBytes, formatSeconds } from '../../units';
import { asColumns } from '../text';
import { defineTool, type Finding, foundIn, readStrictly, type Tool } from '../tool';

export type ScatterTypes = Finding<ScatterSettings, Scattered>;

/** Enough points to measure a named curve's length to a percent. */
const TRACED_POINTS = 33;
/** Measured on the dish: the picture of the field. */
const FIELD_SECONDS = 0.15;

/** Nothing, for a file. */
function linesOf(curve: string): Vertex[][] | undefined {
  const vertices = verticesIn(curve);
  const traced = namedCurve(curve)?.map((trace) =>
    Array.from({ length: TRACED_POINTS }, (_, k) => trace(k / (TRACED_POINTS - 1))),
  );
  return vertices ? [vertices] : traced;
}

/** Of the first segments, without those that corners and ends add. */
function costOf({ curve, wavelength, ppw = FIRST_PPW, show }: ScatterSettings): Cost | undefined {
  const parts = curve.split(CURVE_SEPARATOR).map(linesOf);
  if (!parts.every((lines) => lines !== undefined)) return undefined;
  const lines = parts.flat();
  const sides = lines.flatMap((line) =>
    line.slice(1).map(([x, y], k) => Math.hypot(x - line[k][0], y - line[k][1])),
  );
  const length = sides.reduce((sum, side) => sum + side, 0);
  const waves =
    length / (wavelength ?? usualWavelength(viewOf({ curves: lines.map((vertices) => ({ vertices })) })));
  const n = Math.max(MIN_SIZE, Math.ceil(ppw * waves) || 0);
  const { bytes, seconds } = estimateCost({
    ...DEFAULTS,
    kernel: 'scatter',
    n,
    tol: 1e-4,
    preconditioner: 'triangular',
    until: 'solve',
  });
  return { bytes, seconds: seconds + (show ? FIELD_SECONDS : 0) };
}

function asText({
  length,
  wavelength,
  curves,
  factorization,
  solve,
  farField,
  segmentError,
}: Scattered): string {
  const { rows, bytes, error, buildSeconds } = factorization;
  const sizes = farFieldRows(farField).slice(1) as number[][];
  const [angle, , , size] = sizes.reduce((most, next) => (next[3] > most[3] ? next : most));
  return asColumns([
    ['curve', `${(length / wavelength).toPrecision(3)} wavelengths long, in ${rows} segments`],
    ['', `${describeCurves(curves)}.`],
    [
      'factors',
      `${formatBytes(bytes)}, error ${error.toExponential(1)}, built in ${formatSeconds(buildSeconds)}`,
    ],
    ['solve', describeOutcome(solve)],
    ['far field', `strongest at ${Number(angle.toFixed(2))}°, where it is ${size.toPrecision(4)}`],
    ['', `estimated error ${formatShare(segmentError as number)}, from its change with half the segments`],
  ]);
}

export const tool: Tool<ScatterTypes> = defineTool<ScatterTypes>({
  name: 'scatter',
  description: 'Scatter a wave off sound-soft curves.',
  fields: SCATTER_FIELDS,
  libraryFunction: 'scatter',
  parse: ({ saved, flags, outputs }) => {
    const implied = outputs.field === undefined ? [] : [['show', 'total'] as const];
    return { settings: readStrictly(tool, [...implied, ...saved, ...flags]) };
  },
  cost: costOf,
  remedy: 'Lengthen the wavelength, or shorten the curve.',
  draft: (settings) => ({ ...settings, isDraft: true }),
  outputs: [
    {
      flag: 'out',
      help: 'the density at each midpoint',
      file: 'density',
      formats: { csv: 'Density' },
      write: (_, report) => writeCsv(densityRows(foundIn(report))),
    },
    {
      flag: 'far-field',
      help: 'the far field at each angle',
      file: 'far-field',
      formats: { csv: 'Far field' },
      write: (_, report) => writeCsv(farFieldRows(foundIn(report).farField)),
    },
    {
      flag: 'field',
      help: 'the field on a grid around the curves',
      file: 'field',
      formats: { npy: 'Field' },
      write: (_, report) => {
        const { field } = foundIn(report);
        if (!field) throw new ComputationError('The waves are too short for the field’s grid.');
        // Its rows lie one after another, which NumPy reads as the columns of an array indexed by x and then y.
        return writeNpy('<c16', [field.width, field.height], new Float64Array(field.values));
      },
    },
  ],
  summary: (report) => {
    const { wavelength, length, curves, view, factorization, solve, segmentError, doubt, warnings } =
      foundIn(report);
    const json = {
      ...{ wavelength, length, curves, view, ...factorization },
      solve: { converged: solve.outcome === 'converged', ...solve },
      segmentError,
    };
    return { json, text: asText(foundIn(report)), warnings, doubt };
  },
});
