// The charts of a comparison of methods, from the runs that have ended so far.
import type { Baselines, FactorizationSummary } from '../../../src/core/pipeline/events';
import { METHOD_IDS } from '../../../src/core/methods/registry';
import { formatBytes, formatSeconds } from '../../../src/core/units';
import { ENTRY_BYTES } from '../../../src/core/linalg/matrix';
import { denseBytesOf } from '../../../src/core/studies/need';
import { type Entry, productsToPayOff, type Varied } from '../../../src/core/studies/comparison';
import type { Chart, Point, Series } from '../../plots/LineChart';
import { methodStyle } from '../../plots/series-styles';
import type { AxisSpec } from '../../plots/parts/Axes';
import type { SeriesStyle } from '../../plots/parts/Legend';
import type { StudyRuns } from '../../state/studies';
import { count } from '../../text/numbers';

export interface Result extends Pick<Entry, 'method' | 'at'> {
  readonly built: FactorizationSummary;
  /** From whichever run at the same size or tolerance took them. */
  readonly baselines?: Baselines;
}

export function resultsOf(entries: readonly Entry[], studyRuns: StudyRuns): Result[] {
  const baselinesAt = (at: number): Baselines | undefined =>
    studyRuns.find((studyRun, k) => entries[k].at === at && studyRun?.report.baselines)?.report.baselines;
  return entries.flatMap(({ method, at }, k) => {
    const built = studyRuns[k]?.report.factorization;
    return built && studyRuns[k]?.state === 'done' ? [{ method, at, built, baselines: baselinesAt(at) }] : [];
  });
}

type Measure = (result: Result) => number | undefined;

const DENSE: SeriesStyle = { label: 'dense', colour: 'var(--dense)', dash: '6 3' };
const DIRECT: SeriesStyle = { label: 'direct sums', colour: 'var(--dense)', dash: '2 3' };
const FFT: SeriesStyle = { label: 'one plain FFT', colour: 'var(--ink)', dash: '8 3 2 3' };
const SLOPES = { 'N log N': (n: number) => n * Math.log2(n), 'N√N': (n: number) => n ** 1.5 };

interface ChartSpec {
  readonly y: Pick<AxisSpec, 'label' | 'format'>;
  readonly measure: Measure;
  /** Its axis says so if any of the errors is from a sample. */
  readonly isError?: boolean;
  readonly baselines: readonly (readonly [SeriesStyle, Measure])[];
  readonly slopes?: readonly (keyof typeof SLOPES)[];
}

export const COMPARISON_CHARTS: Record<string, ChartSpec & { title: string; caption: string }> = {
  error: {
    title: 'Error',
    caption: 'A point under the dashed line kept the tolerance that was asked for.',
    y: { label: 'relative error' },
    measure: ({ built }) => built.error,
    isError: true,
    baselines: [[{ ...DENSE, label: 'asked' }, ({ built }) => built.tol]],
  },
  memory: {
    title: 'Memory',
    caption:
      'All in double precision. Stored factors grow as N log N and the dense matrix as N². An FFT needs little but its vector.',
    y: { label: 'bytes', format: formatBytes },
    measure: ({ built }) => built.bytes,
    baselines: [
      [DENSE, ({ built, baselines }) => denseBytesOf(built, baselines)],
      [FFT, ({ built }) => 2 * ENTRY_BYTES * built.cols],
    ],
    slopes: ['N log N'],
  },
  build: {
    title: 'Build time',
    caption:
      'A method that samples whole block rows grows as N√N. Building the dense matrix is evaluating every entry.',
    y: { label: 'seconds', format: formatSeconds },
    measure: ({ built }) => built.buildSeconds,
    baselines: [[DENSE, ({ baselines }) => baselines?.directSeconds]],
    slopes: ['N log N', 'N√N'],
  },
  apply: {
    title: 'Apply time',
    caption:
      'One product. Above N = 2048 the dense and direct times are scaled up from some of the rows. One plain FFT, in WebAssembly like the rest, is a floor for any kernel.',
    y: { label: 'seconds', format: formatSeconds },
    measure: ({ built }) => built.applySeconds,
    baselines: [
      [DENSE, ({ baselines }) => baselines?.denseSeconds],
      [DIRECT, ({ baselines }) => baselines?.directSeconds],
      [FFT, ({ baselines }) => baselines?.fftSeconds],
    ],
    slopes: ['N log N'],
  },
  'pay-off': {
    title: 'When building pays off',
    caption:
      'After this many products, building and applying has cost less than direct sums. A missing point never pays off.',
    y: { label: 'products', format: (value) => count(Math.ceil(value)) },
    measure: ({ built, baselines }) => baselines && productsToPayOff(built, baselines),
    baselines: [],
  },
};

function pointsOf(results: readonly Result[], measure: Measure): Point[] {
  const measured = results.map((result) => [result.at, measure(result) ?? NaN] as const);
  return [...new Map(measured.filter(([, value]) => Number.isFinite(value)))].sort(([a], [b]) => a - b);
}

export function comparisonChart(
  { y, measure, baselines, slopes = [], isError }: ChartSpec,
  results: readonly Result[],
  entries: readonly Entry[],
  varied: Varied,
): Chart {
  const isSampled = isError && results.some(({ built }) => built.check === 'sampled');
  const domain = [
    Math.min(...entries.map(({ at }) => at)),
    Math.max(...entries.map(({ at }) => at)),
  ] as const;
  const methods = METHOD_IDS.filter((method) => results.some((result) => result.method === method)).map(
    (method) => ({
      ...methodStyle(method),
      points: pointsOf(
        results.filter((result) => result.method === method),
        measure,
      ),
    }),
  );
  // Guides span the last two doublings: N log N under the first method's curve, and a steeper one over the highest.
  const [n = 0, first = 0] = methods[0].points.at(-1) ?? [];
  const highest = Math.max(...methods.map(({ points }) => points.at(-1)?.[1] ?? 0));
  const guides = (varied === 'n' && n >= 4 * domain[0] ? slopes : []).map((label): Series => {
    const end = label === 'N log N' ? first / 2.5 : 5 * highest;
    return {
      label,
      colour: 'var(--faint)',
      guide: true,
      points: [n / 4, n / 2, n].map((size) => [size, (end * SLOPES[label](size)) / SLOPES[label](n)]),
    };
  });
  return {
    x: varied === 'n' ? { label: 'N', type: 'size', domain } : { label: 'tolerance', type: 'log', domain },
    y: { ...y, label: isSampled ? `${y.label}, sampled` : y.label, type: 'log' },
    series: [
      ...methods,
      ...baselines.map(([style, baseline]) => ({ ...style, points: pointsOf(results, baseline) })),
      ...guides,
    ],
  };
}
