// How much a scattered wave still changes when its segments are halved.
import type { Vertex } from '../kernels/named-curves';
import { distanceOf } from '../kernels/polyline';
import { relativeDistance } from '../linalg/arithmetic';
import type { Matrix } from '../linalg/matrix';
import type { Solved } from './level';
import type { ScatterProblem } from './problem';
import { farField, scatteredAt } from './waves';

/** What two sets of segments are compared by. */
export interface Observed {
  readonly far: Matrix;
  readonly near: Matrix;
}

/** Places along the curves, with a probe on either side of each. */
const PROBED_PLACES = 48;
/** In wavelengths from the curve, where a standing wave is strongest. */
const PROBE_OFFSET = 0.25;
/**
 * A sharp resonance that both sets of segments miss leaves no mark on their far fields, but the wave in the cavity grows
 * as they come nearer to it. So this share of a change next to the curves counts too.
 */
const NEAR_SHARE = 0.25;

function probesOf({ scene: { obstacle }, wavelength }: ScatterProblem): Vertex[] {
  const step = obstacle.length / PROBED_PLACES;
  const probes: Vertex[] = [];
  let ahead = step / 2;
  for (const { curve, from, to } of obstacle.strands) {
    for (; ahead < to - from; ahead += step) {
      const [here, next] = [0, 1e-3 * Math.min(step, to - from)].map((more) =>
        obstacle.curves[curve].at(from + ahead + more),
      );
      for (const offset of [-PROBE_OFFSET, PROBE_OFFSET]) {
        const scale = (offset * wavelength) / distanceOf(here, next);
        probes.push([here[0] - scale * (next[1] - here[1]), here[1] + scale * (next[0] - here[0])]);
      }
    }
    ahead -= to - from;
  }
  return probes;
}

/** A few to each lobe, up to a limit. */
export function angleCount({ scene: { span }, wavelength }: ScatterProblem): number {
  return 360 * Math.min(8, Math.max(2, Math.ceil(span / wavelength / 12)));
}

/** In scratch memory. */
export function observe(problem: ScatterProblem, { level, density }: Solved): Observed {
  return {
    far: farField(level.segments, (2 * Math.PI) / problem.wavelength, density, angleCount(problem)),
    near: scatteredAt(level.waves, density, probesOf(problem)),
  };
}

/** It bounds the finer one's error wherever halving the segments at least halves the error. */
export function changeBetween(coarse: Observed, fine: Observed): number {
  return Math.max(
    relativeDistance(coarse.far, fine.far),
    NEAR_SHARE * relativeDistance(coarse.near, fine.near),
  );
}
