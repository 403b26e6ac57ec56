// The figures that draw the samples themselves: as they are, folded, and less the fit.
import { type ReactNode, useMemo } from 'react';
import type { Rows } from '../../../src/core/formats/csv';
import { familyOf, trendOver, wavesOver } from '../../../src/core/series/model-values';
import type { Peak } from '../../../src/core/series/peaks';
import type { SeriesSpectrum } from '../../../src/core/series/spectrum';
import { cycleText } from '../../../src/core/series/words';
import { Figure } from '../../plots/parts/Figure';
import { type Curve, type Dots, SamplesPlot, type Stretch } from '../../plots/SamplesPlot';
import type { Shown } from './shown';

const CURVE_POINTS = 4096;
/** More cycles than this across a plot would fill it with ink. */
const MAX_DRAWN_CYCLES = 200;
/** A fold shows two cycles, so that no feature is cut by its edge. */
const TWO_CYCLES: Stretch = [0, 2];

function rowsOf(headings: string[], dots: Dots | undefined): Rows {
  return [headings, ...Array.from(dots?.times ?? [], (time, k) => [time, dots?.values[k]])];
}

function lessModel({ times, values }: Dots, found: SeriesSpectrum, peaks: readonly Peak[]): Dots {
  const trend = trendOver(found, times);
  const waves = wavesOver(found, peaks, times);
  return { times, values: values.map((value, k) => value - trend[k] - waves[k]) };
}

function outsideGap(dots: Dots, gap: readonly number[] | undefined): Dots {
  if (!gap) return dots;
  const [from, to] = gap.toSorted((a, b) => a - b);
  const isKept = (_: number, k: number): boolean => dots.times[k] < from || dots.times[k] > to;
  return { times: dots.times.filter(isKept), values: dots.values.filter(isKept) };
}

function curveOver(start: number, length: number, valuesAt: (times: Float64Array) => Float64Array): Curve {
  const step = length / (CURVE_POINTS - 1);
  return { start, step, values: valuesAt(new Float64Array(CURVE_POINTS).map((_, k) => start + k * step)) };
}

interface SamplesFigureProps {
  readonly shown: Shown;
  readonly samples?: Dots;
  readonly gap?: Stretch;
  /** Whether they are drawn less their trend. */
  readonly isLevel: boolean;
  readonly onGap: (gap: Stretch | undefined) => void;
}

export function SamplesFigure({ shown, samples, gap, isLevel, onGap }: SamplesFigureProps): ReactNode {
  const { found, timeLabel, valueLabel } = shown;
  const isTooFast = found?.peaks.some(({ frequency }) => frequency * found.span > MAX_DRAWN_CYCLES);
  const { dots, fit } = useMemo(() => {
    if (!samples || !found) return { dots: samples };
    const modelAt = (times: Float64Array): Float64Array => {
      const waves = wavesOver(found, isTooFast ? [] : found.peaks, times);
      return isLevel ? waves : trendOver(found, times).map((value, k) => value + waves[k]);
    };
    return {
      dots: isLevel ? lessModel(samples, found, []) : samples,
      fit: curveOver(found.start, found.span, modelAt),
    };
  }, [samples, found, isLevel, isTooFast]);
  return (
    <Figure
      id="samples"
      title="The samples"
      height={180}
      placeholder="The series is not here. Open its file again."
      data={() => rowsOf([timeLabel, valueLabel], dots)}
      caption={`${isTooFast ? 'The waves are too fast to draw at this scale, so see the fold below. ' : ''}Drag across the samples to cut a gap, and see whether the peaks outlast it. A click closes it.`}
    >
      {dots &&
        ((size) => (
          <SamplesPlot
            {...size}
            {...{ timeLabel, gap, onGap, fit }}
            valueLabel={isLevel && found ? 'less the trend' : valueLabel}
            fitLabel={
              isTooFast || found?.peaks.length === 0 ? 'trend' : isLevel ? 'peaks' : 'trend and peaks'
            }
            samples={dots}
          />
        ))}
    </Figure>
  );
}

interface FittedProps {
  readonly shown: Shown;
  readonly samples?: Dots;
  /** That the spectrum was found without. */
  readonly gap?: readonly number[];
}

export function FoldFigure({ shown: { found, stale, chosen, unit }, samples, gap }: FittedProps): ReactNode {
  const fold = useMemo(() => {
    if (!samples || !found || !chosen) return undefined;
    const own = familyOf(found, chosen);
    const { times, values } = lessModel(
      outsideGap(samples, gap),
      found,
      found.peaks.filter((peak) => !own.includes(peak)),
    );
    const once = { times: times.map((time) => ((time - found.start) * chosen.frequency) % 1), values };
    const twice = (column: Float64Array, shift: number): Float64Array =>
      new Float64Array(2 * column.length).map((_, k) => column[k >> 1] + (k % 2) * shift);
    // A harmonic that is a little off its multiple slips over the span, so the curve is that of the middle cycles.
    const middle = found.start + chosen.period * Math.floor((found.span * chosen.frequency) / 2);
    return {
      once,
      dots: { times: twice(once.times, 1), values: twice(values, 0) },
      fit: curveOver(0, 2, (cycles) =>
        wavesOver(
          found,
          own,
          cycles.map((cycle) => middle + cycle * chosen.period),
        ),
      ),
      fitLabel: own.length > 1 ? 'the peak and its harmonics' : 'the peak',
    };
  }, [samples, gap, found, chosen]);
  const period =
    found && chosen && `${cycleText(chosen.period, chosen.frequency * found.span)}${unit ? ` ${unit}s` : ''}`;
  return (
    <Figure
      id="fold"
      title={period ? `Folded at ${period}` : 'Folded at a peak'}
      stale={stale}
      height={240}
      placeholder="There is no peak to fold the series at."
      data={() => rowsOf(['share of a cycle', 'value less the trend and the other peaks'], fold?.once)}
      caption="Every cycle is laid over the first, less the trend and the other peaks. At a true period the samples trace one curve."
    >
      {fold &&
        ((size) => (
          <SamplesPlot
            {...size}
            samples={fold.dots}
            fit={fold.fit}
            fitLabel={fold.fitLabel}
            span={TWO_CYCLES}
            timeLabel="cycles"
            valueLabel="less the rest"
          />
        ))}
    </Figure>
  );
}

export function ResidualFigure({ shown: { found, stale, timeLabel }, samples, gap }: FittedProps): ReactNode {
  const dots = useMemo(
    () => samples && found && lessModel(outsideGap(samples, gap), found, found.peaks),
    [samples, gap, found],
  );
  return (
    <Figure
      id="residual"
      title="The residual"
      stale={stale}
      height={240}
      placeholder="There is no fit yet."
      data={() => rowsOf([timeLabel, 'residual'], dots)}
      caption={`Each sample less the trend and the peaks. ${found?.hasDrift ? 'Neighbouring samples share part of it, and the false-alarm probabilities allow for that.' : 'It should look like noise.'}`}
    >
      {dots &&
        ((size) => <SamplesPlot {...size} samples={dots} timeLabel={timeLabel} valueLabel="residual" />)}
    </Figure>
  );
}
