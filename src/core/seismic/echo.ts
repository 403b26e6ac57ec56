// An event as it lies in the traces: one wavelet of any shape, whose height changes slowly with the offset.
import { type Group, groupsOf, matchesOn, meanOver, tracesOn } from './matching';
import { arrivalAt, type Hyperbola, type Residual, type Trace } from './traces';

export interface Echo extends Hyperbola {
  /** The mean of the traces about the arrival, which is at its middle sample. */
  readonly wavelet: Float32Array;
  /** Its size along the offsets, relative to the mean. */
  readonly profile: readonly Group[];
}

/** In periods to either side: the wavelet is taken whole up to the first, and fades out by the second. */
const WHOLE_REACH = 0.8;
const ECHO_REACH = 1.2;
/** Lanczos's interpolation takes this many samples to either side. */
const LOBES = 4;

const taps = new Float64Array(2 * LOBES);

/** target(k) += factor·source(k + shift) for k in [from, to), where the source is zero beyond its ends. */
function addShifted(
  target: Float32Array,
  from: number,
  to: number,
  factor: number,
  source: Float32Array,
  shift: number,
): void {
  const first = Math.floor(shift) + 1 - LOBES;
  const sine = Math.sin(Math.PI * (shift - first));
  let sum = 0;
  for (let tap = 0; tap < 2 * LOBES; tap++) {
    const angle = Math.PI * (shift - first - tap);
    const lanczos = ((tap % 2 ? -sine : sine) * LOBES * Math.sin(angle / LOBES)) / (angle * angle);
    sum += taps[tap] = Math.abs(angle) < 1e-6 ? 1 : lanczos;
  }
  const [a, b, c, d, e, f, g, h] = taps;
  const { length } = source;
  const scale = factor / sum;
  // The last eight samples slide through these, so that each is read once.
  let p = 0;
  let q = 0;
  let r = 0;
  let s = 0;
  let t = 0;
  let u = 0;
  let v = 0;
  for (let k = from + 1 - 2 * LOBES, at = from + first; k < to; k++, at++) {
    const w = at >= 0 && at < length ? source[at] : 0;
    if (k >= from) target[k] += scale * (a * p + b * q + c * r + d * s + e * t + f * u + g * v + h * w);
    p = q;
    q = r;
    r = s;
    s = t;
    t = u;
    u = v;
    v = w;
  }
}

function sizeAt(profile: readonly Group[], { distance }: Trace): number {
  if (profile.length === 1) return profile[0].mean;
  let after = 1;
  while (after < profile.length - 1 && profile[after].distance < distance) after++;
  const near = profile[after - 1];
  const far = profile[after];
  const share = Math.min(2, Math.max(-1, (distance - near.distance) / (far.distance - near.distance)));
  return near.mean + share * (far.mean - near.mean);
}

/** The least-squares fit along a hyperbola that crosses some traces. */
export function echoOn({ traces }: Residual, curve: Hyperbola): Echo {
  const crossed = tracesOn(traces, curve);
  const { heights } = matchesOn(crossed, curve);
  const height = meanOver(crossed, heights);
  const profile = groupsOf(
    crossed,
    heights.map((one) => one / height),
  );
  const middle = Math.ceil(ECHO_REACH * curve.period);
  const sums = new Float32Array(2 * middle + 1);
  let total = 0;
  for (const trace of crossed) {
    const size = sizeAt(profile, trace);
    total += trace.weight * size ** 2;
    addShifted(sums, 0, sums.length, trace.weight * size, trace.samples, arrivalAt(curve, trace) - middle);
  }
  const wavelet = sums.map((sum, k) => {
    const faded = (Math.abs(k - middle) / curve.period - WHOLE_REACH) / (ECHO_REACH - WHOLE_REACH);
    return (sum / total) * Math.cos((Math.PI / 2) * Math.min(1, Math.max(0, faded))) ** 2;
  });
  return { time: curve.time, moveout: curve.moveout, period: curve.period, wavelet, profile };
}

/** With the sign −1, it takes the echo out of the traces. */
export function addEcho({ traces }: Residual, echo: Echo, sign: 1 | -1): void {
  const { wavelet, profile } = echo;
  for (const trace of traces) {
    const first = arrivalAt(echo, trace) - (wavelet.length >> 1);
    if (first >= trace.end) break;
    const from = Math.max(trace.start, Math.floor(first));
    const to = Math.min(trace.end, Math.ceil(first) + wavelet.length);
    addShifted(trace.samples, from, to, sign * sizeAt(profile, trace), wavelet, -first);
  }
}

/** The mean of the traces at the arrival. */
export function amplitudeOf({ wavelet }: Echo): number {
  return wavelet[wavelet.length >> 1];
}
