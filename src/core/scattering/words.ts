// What the page and the command say about a scattering result.
import { describeOutcome } from '../pipeline/result-words';
import type { SolveSummary } from '../pipeline/events';
import type { CurveSummary } from '../kernels/curve-summary';
import { SETTLED } from './settings';

export function formatShare(share: number): string {
  return share < 1e-4 ? 'under 0.01%' : `${Number((100 * share).toPrecision(2))}%`;
}

/** Such as "The curve is taken as closed", or "Curves 1–3 and 5 are taken as closed; curve 4 as open". */
export function describeCurves(curves: readonly CurveSummary[]): string {
  const kinds = [...new Set(curves.map(({ takenAs }) => takenAs))];
  if (curves.length === 1) return `The curve is taken as ${kinds[0]}`;
  const numbersOf = (kind: string): string[] => {
    const runs: [first: number, last: number][] = [];
    curves.forEach(({ takenAs }, k) => {
      if (takenAs !== kind) return;
      if (runs.at(-1)?.[1] === k) runs[runs.length - 1][1]++;
      else runs.push([k + 1, k + 1]);
    });
    return runs.map(([first, last]) => (first === last ? `${first}` : `${first}–${last}`));
  };
  const list = new Intl.ListFormat('en');
  return kinds
    .map((kind, k) => {
      const isSeveral = curves.filter(({ takenAs }) => takenAs === kind).length > 1;
      const subject = `${k === 0 ? 'Curve' : 'curve'}${isSeveral ? 's' : ''} ${list.format(numbersOf(kind))}`;
      return `${subject}${k === 0 ? ` ${isSeveral ? 'are' : 'is'} taken` : ''} as ${kind}`;
    })
    .join('; ');
}

export function describeUnsettled(
  segmentError: number | undefined,
  count: number,
  isPpwGiven: boolean,
): string | undefined {
  if (segmentError === undefined || segmentError <= SETTLED) return undefined;
  const remedy = isPpwGiven
    ? 'Raise ppw, or leave it out to have them refined.'
    : 'They cannot be refined further. A sharp resonance does this, so try a wavelength that differs a little.';
  return `With ${count} segments the far field has not settled, and may be ${segmentError < 0.5 ? `${formatShare(segmentError)} off` : 'wholly wrong'}. ${remedy}`;
}

export function doubtAbout(solve: SolveSummary): string | undefined {
  return solve.outcome === 'converged' ? solve.doubt : `The solve ${describeOutcome(solve)}.`;
}
