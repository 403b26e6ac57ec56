// The events of a gather. They are found strongest first, and each is taken out of the traces, so that its flanks and
// side lobes go with it and weaker ones show. All are then fitted again, and each is judged with the others out.
import { largestSize, sumBy } from '../numbers';
import { checkpoint } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { type Band, bandsFor, candidatesIn } from './candidates';
import { addEcho, amplitudeOf, type Echo, echoOn } from './echo';
import { type Evidence, evidenceFor, isPartOf, isRemainOf } from './evidence';
import { everyNth, farthestOffset, type Gather } from './gather';
import { bestMatchNear, type Gain, gainOn, tracesOn } from './matching';
import { distinctDistances, type Hyperbola, MIN_OFFSETS, type Residual, residualOf } from './traces';

export interface SeismicEvent {
  /** At zero offset. */
  readonly time: number;
  readonly slowness: number;
  /** The mean of the event over the traces that hold it, their number, and its sum over them. */
  readonly amplitude: number;
  readonly traces: number;
  readonly stack: number;
  /** The peak frequency of the Ricker wavelet most like its own. */
  readonly frequency: number;
  readonly signalToNoise: number;
}

/** About the chance that noise alone passes for an event somewhere in a gather. */
const FALSE_ALARM = 0.001;
/** Refining a candidate's time, slowness and period makes it as many tries as this. */
const TRIES_A_POINT = 3;
/** Of the strongest event. */
const FAINTEST = 0.002;
/** With this standing a candidate is taken out on trial, as events that cross hide each other until all are out. */
const ON_TRIAL = 0.6;
/** A coarse panel shows an event at no less than this share of its height. */
const COARSE_SHARE = 0.7;
/** After gain control, an event without noise is at least this high on each trace. */
const CLEAN_HEIGHT = 1.5;
/** Enough to rank candidates, and to start a search. */
const FEW_TRACES = 96;
const MIN_THINNING = 2;
const MAX_ROUNDS = 8;
const MAX_ECHOES = 200;
const MAX_REFITS = 6;
/** In periods, and as a share of the amplitude. */
const SETTLED = 0.003;

interface Search {
  readonly residual: Residual;
  readonly threshold: number;
  /** The least period, in samples. */
  readonly shortest: number;
  /** All that are out of the traces. */
  echoes: Echo[];
}

interface Judged extends Evidence {
  readonly echo: Echo;
}

/** In standard deviations. It grows with the points of the coarse panels. */
function thresholdFor({ lines }: Residual, bands: readonly Band[]): number {
  const points = sumBy(bands, ({ skip, moveouts }) => (moveouts.length * lines.length) / skip);
  return Math.sqrt(2 * Math.log((TRIES_A_POINT * points) / FALSE_ALARM));
}

function faintestOf({ echoes }: Search): number {
  return FAINTEST * Math.max(0, ...echoes.map((echo) => Math.abs(amplitudeOf(echo))));
}

/** Takes out those that may be events, strongest first. */
function takeOut(search: Search, candidates: readonly Hyperbola[]): void {
  const { residual, threshold, shortest, echoes } = search;
  const weigh = (curve: Hyperbola): Gain & { curve: Hyperbola; seen: number } => ({
    curve,
    seen: echoes.length,
    ...gainOn(residual, curve, FEW_TRACES),
  });
  const queue = candidates.map(weigh);
  while (queue.length > 0 && echoes.length < MAX_ECHOES) {
    checkpoint();
    const [{ curve, height, seen }] = queue.sort((a, b) => b.energy - a.energy).splice(0, 1);
    if (height <= faintestOf(search)) continue;
    if (seen < echoes.length) queue.push(weigh(curve));
    else if (!isRemainOf(residual, curve, height, echoes)) {
      const best = bestMatchNear(residual, curve, shortest);
      if (evidenceFor(residual, best, threshold, ON_TRIAL).standing < ON_TRIAL) continue;
      const echo = echoOn(residual, best);
      addEcho(residual, echo, -1);
      echoes.push(echo);
    }
  }
}

/** Fits each echo again with the others out, until none changes. */
function refit(search: Search): void {
  const { residual, shortest } = search;
  for (let refits = 0, change = Infinity; refits < MAX_REFITS && change > SETTLED; refits++) {
    change = 0;
    search.echoes = search.echoes.flatMap((old) => {
      checkpoint();
      addEcho(residual, old, 1);
      const best = bestMatchNear(residual, old, shortest);
      if (gainOn(residual, best, FEW_TRACES).energy === 0) return [];
      const echo = echoOn(residual, best);
      addEcho(residual, echo, -1);
      const moved = echo.time - old.time;
      const grown = amplitudeOf(echo) / amplitudeOf(old) - 1;
      change = Math.max(change, Math.abs(moved) / echo.period, Math.abs(grown));
      return echo;
    });
  }
}

function judge({ residual, threshold, echoes }: Search): Judged[] {
  return echoes.map((echo) => {
    checkpoint();
    addEcho(residual, echo, 1);
    const evidence = evidenceFor(residual, echo, threshold);
    addEcho(residual, echo, -1);
    return { echo, ...evidence };
  });
}

/** Puts back those that failed their trial. Each had taken some noise with it, so the rest are judged anew. */
function withoutFailures(search: Search, judged: readonly Judged[]): readonly Judged[] {
  const least = Math.min(...judged.map(({ standing }) => standing));
  if (least >= 1) return judged;
  const bar = Math.min(1, least + 0.25);
  for (const { echo, standing } of judged) if (standing < bar) addEcho(search.residual, echo, 1);
  search.echoes = judged.filter(({ standing }) => standing >= bar).map(({ echo }) => echo);
  refit(search);
  return withoutFailures(search, judge(search));
}

/** To the power of ten below `grain`. */
function rounded(value: number, grain: number): number {
  const power = Math.floor(Math.log10(grain));
  return Number(`${Math.round(value / 10 ** power)}e${power}`);
}

function eventOf(gather: Gather, residual: Residual, { echo, signalToNoise }: Judged): SeismicEvent {
  const { dt, scale } = gather;
  const farthest = farthestOffset(gather);
  const traces = tracesOn(residual.traces, echo).length;
  const amplitude = scale * amplitudeOf(echo);
  const grain = (echo.period * dt) / 50;
  return {
    time: rounded(echo.time * dt, grain),
    slowness: rounded((echo.moveout * dt) / farthest, grain / farthest),
    amplitude,
    traces,
    stack: amplitude * traces,
    frequency: 1 / (echo.period * dt),
    signalToNoise,
  };
}

/** Those that stand. It goes on from any echoes that the search starts with. */
function pursue(gather: Gather, search: Search, bands: readonly Band[]): readonly Judged[] {
  const { residual, threshold } = search;
  const sizes = residual.traces.map(({ samples }) => largestSize(samples)).sort((a, b) => b - a);
  const least = Math.min(COARSE_SHARE * threshold, CLEAN_HEIGHT * Math.sqrt(residual.traces.length));
  for (const echo of search.echoes) addEcho(residual, echo, -1);
  refit(search);
  let judged: readonly Judged[] | undefined;
  for (let round = 0, passed = 0; round < MAX_ROUNDS; round++) {
    const known = search.echoes.length;
    const faintest = faintestOf(search) || FAINTEST * sizes[MIN_OFFSETS - 1];
    takeOut(search, candidatesIn(gather, residual, bands, least, faintest));
    if (search.echoes.length === known) break;
    refit(search);
    judged = judge(search);
    const passing = judged.filter(({ standing }) => standing >= 1).length;
    if (passing <= passed) break;
    passed = passing;
  }
  return withoutFailures(search, judged ?? judge(search));
}

/** Every so many traces, the farthest among them. */
function thinned(gather: Gather, skip: number): Gather {
  const { traces, dx, firstOffset } = gather;
  const first = Math.abs(firstOffset) < farthestOffset(gather) ? (traces.count - 1) % skip : 0;
  return {
    ...gather,
    traces: everyNth(traces, skip, first),
    dx: skip * dx,
    firstOffset: firstOffset + first * dx,
  };
}

/** In scratch memory. Nothing, where the live traces lie at too few offsets. */
function searchIn(gather: Gather, shortest: number): (Search & { kept: readonly Judged[] }) | undefined {
  const residual = residualOf(gather);
  const offsets = distinctDistances(residual.traces).length;
  if (offsets > 0 && offsets < MIN_OFFSETS) return undefined;
  const bands = offsets > 0 ? bandsFor(residual, 1 / shortest) : [];
  const search: Search = { residual, shortest, threshold: thresholdFor(residual, bands), echoes: [] };
  if (bands.length === 0) return { ...search, kept: [] };
  // Most of the work is in untangling the strong events, which a few of the traces show as well as all.
  const skip = Math.floor(gather.traces.count / FEW_TRACES);
  if (skip >= MIN_THINNING)
    search.echoes = scoped(() => searchIn(thinned(gather, skip), shortest)?.echoes) ?? [];
  const kept = pursue(gather, search, bands);
  return { ...search, kept };
}

/**
 * Every event that stands out, at any slowness, with the largest stack first. Nothing, where the live traces lie at too
 * few offsets to tell. No wavelet is sought whose peak frequency is above `maxFrequency`.
 */
export function eventsIn(gather: Gather, maxFrequency = Infinity): SeismicEvent[] | undefined {
  return scoped(() => {
    const search = searchIn(gather, 1 / (maxFrequency * gather.dt));
    if (!search) return undefined;
    const { residual, echoes, kept } = search;
    return kept
      .filter(
        ({ echo }) =>
          Math.abs(amplitudeOf(echo)) > faintestOf(search) &&
          !isRemainOf(residual, echo, amplitudeOf(echo), echoes) &&
          !echoes.some((other) => isPartOf(residual, echo, other)),
      )
      .map((one) => eventOf(gather, residual, one))
      .sort((a, b) => Math.abs(b.stack) - Math.abs(a.stack));
  });
}
