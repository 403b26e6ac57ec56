import { useLayoutEffect, useState, type ReactNode } from 'react';
import { count, percent, scientific } from '../../../src/core/units';
import { useIsAt, useReading, useStepState } from './step-state';

export interface ValueProps {
  /** FIGURE.NAME */
  readonly of: string;
  readonly percent?: boolean;
}

export function readingText(value: number, isShare?: boolean): string {
  return isShare
    ? percent(value)
    : Number.isInteger(value) || value >= 1000
      ? count(Math.round(value))
      : scientific(value);
}

/** A number in the prose, taken from a figure. With `first`, it is the one for the step's own link, whatever is changed later. */
export function Value({ of, first, percent: isShare }: ValueProps & { first?: boolean }): ReactNode {
  const { link, unknownFirsts } = useStepState();
  const isAtStart = useIsAt(`#/${link}`);
  const present = useReading(of);
  const reading = first && !isAtStart ? undefined : present;
  const isLowerBound = useReading(`${of}.isLowerBound`) === 1;
  const [shown, setShown] = useState(reading);
  const [isShownBound, setIsShownBound] = useState(isLowerBound);
  if (reading !== undefined && !Object.is(reading, shown) && !(first && shown !== undefined)) {
    setShown(reading);
    setIsShownBound(isLowerBound);
  }
  const isUnknownFirst = first && shown === undefined;
  useLayoutEffect(() => {
    if (!isUnknownFirst) return undefined;
    unknownFirsts.setState((unknown) => unknown + 1, true);
    return () => unknownFirsts.setState((unknown) => unknown - 1, true);
  }, [isUnknownFirst, unknownFirsts]);
  return (
    <span
      className="value"
      data-reading={of}
      data-value={shown}
      data-stale={shown === undefined || (reading === undefined && !first)}
    >
      {shown === undefined ? '…' : `${isShownBound ? 'at least ' : ''}${readingText(shown, isShare)}`}
    </span>
  );
}
