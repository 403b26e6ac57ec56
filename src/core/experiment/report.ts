import type { Link, PairRanks } from '../butterfly/butterfly';
import type {
  Baselines,
  FactorizationSummary,
  InverseError,
  InverseSummary,
  Preconditioner,
  RankRange,
  RunEvent,
  SolveSummary,
  Spectrum,
  SpectrumName,
  TreeShape,
} from './events';
import type { Stage } from './stages';

export interface ChainStep {
  readonly stage: Stage;
  readonly label: string;
  readonly links: readonly Link[];
  readonly ranks: readonly RankRange[];
}

/** All that is known of a run so far: a fold over its events, shared by the page and the command line. */
export interface Report {
  readonly progress?: { readonly stage: Stage; readonly fraction: number; readonly label: string };
  readonly warnings: readonly string[];
  readonly trees?: { readonly rowTree: TreeShape; readonly colTree: TreeShape };
  readonly steps: readonly ChainStep[];
  readonly factorization?: FactorizationSummary;
  readonly pairRanks?: readonly PairRanks[];
  /** ranks[0] is the top level's. */
  readonly hodlr?: { readonly depth: number; readonly ranks: readonly Int32Array[] };
  /** How many points each node keeps, by level. */
  readonly skeletons: Readonly<Record<number, Int32Array>>;
  readonly inverse?: InverseSummary;
  readonly residuals: Partial<Record<Preconditioner, readonly number[]>>;
  readonly solves: Partial<Record<Preconditioner, SolveSummary>>;
  readonly inverseError?: InverseError;
  readonly baselines?: Baselines;
  readonly spectra: Partial<Record<SpectrumName, Spectrum>>;
}

export const EMPTY_REPORT: Report = {
  warnings: [],
  steps: [],
  skeletons: {},
  residuals: {},
  solves: {},
  spectra: {},
};

export function withEvent(report: Report, event: RunEvent): Report {
  switch (event.type) {
    case 'progress':
      return { ...report, progress: event };
    case 'warning':
      return { ...report, warnings: [...report.warnings, event.message] };
    case 'trees':
      // A construction that missed its tolerance starts again from its trees.
      return { ...report, trees: event, steps: [] };
    case 'chain': {
      const before = report.steps.at(-1)?.links ?? [];
      const links = event.links.map(({ layout, ...link }) => ({
        ...link,
        layout: typeof layout === 'number' ? before[layout].layout : layout,
      }));
      return {
        ...report,
        steps: [...report.steps, { stage: event.stage, label: event.label, links, ranks: event.ranks }],
      };
    }
    case 'factorized':
      return { ...report, factorization: event.summary, pairRanks: event.levels };
    case 'peeled': {
      const above = report.hodlr?.ranks.slice(0, event.level - 1) ?? [];
      return { ...report, hodlr: { depth: event.depth, ranks: [...above, event.ranks] }, skeletons: {} };
    }
    case 'skeletonized':
      return { ...report, skeletons: { ...report.skeletons, [event.level]: event.kept } };
    case 'inverted':
      return { ...report, inverse: event.summary };
    case 'residuals': {
      const earlier = report.residuals[event.preconditioner] ?? [1];
      return {
        ...report,
        residuals: { ...report.residuals, [event.preconditioner]: [...earlier, ...event.values] },
      };
    }
    case 'solved':
      return { ...report, solves: { ...report.solves, [event.summary.preconditioner]: event.summary } };
    case 'baselines':
      return { ...report, baselines: event.baselines };
    case 'inverse-error':
      return { ...report, inverseError: event.error };
    case 'spectrum':
      return { ...report, spectra: { ...report.spectra, [event.name]: event.spectrum } };
  }
}

/** A report without its pictures, small enough to keep many of. */
export function summaryOnly({
  factorization,
  inverse,
  inverseError,
  solves,
  baselines,
  warnings,
}: Report): Report {
  return { ...EMPTY_REPORT, factorization, inverse, inverseError, solves, baselines, warnings };
}
