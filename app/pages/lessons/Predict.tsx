import { useId, useState, type ReactNode } from 'react';
import { useSettings } from '../../state/experiment-store';
import { formatRoute } from '../../state/route';
import { changeSettings, useStepState, useReading } from './step-state';
import { readingText, type ValueProps } from './Value';

interface PredictProps extends ValueProps {
  /** The settings to try, as in an address. */
  readonly then: string;
  /** In ascending order. The right one is the first whose bound the reading is below; the last needs none. */
  readonly options: readonly (readonly [label: string, below?: number])[];
  /** Names the reading in the verdict. */
  readonly what: string;
  /** The explanation, shown afterwards. */
  readonly children: ReactNode;
}

/** Predict, then try. No answer is stored: the computation decides. */
export function Predict({ of, percent: isShare, then, options, what, children }: PredictProps): ReactNode {
  const stepState = useStepState();
  const reading = useReading(of);
  const [guess, setGuess] = useState<number>();
  const [studyRun, setTrial] = useState<{ address: string; result?: number }>();
  const address = useSettings(formatRoute);
  if (studyRun?.address === address && studyRun.result === undefined && reading !== undefined)
    setTrial({ address, result: reading });
  const result = studyRun?.result;
  const right =
    result === undefined ? undefined : options.findIndex(([, below = Infinity]) => result < below);
  const isWaiting = studyRun?.address === address && result === undefined;

  const attempt = (): void => {
    changeSettings(stepState, then, `#/${stepState.link}`);
    setTrial({ address: formatRoute(stepState.store.settings.getState()) });
  };
  const startOver = (): void => {
    changeSettings(stepState, '', `#/${stepState.link}`);
    setTrial(undefined);
    setGuess(undefined);
  };
  const name = useId();

  return (
    <div
      className="predict"
      data-verdict={right === undefined ? undefined : right === guess ? 'right' : 'wrong'}
    >
      <fieldset aria-label="Your prediction" disabled={isWaiting || result !== undefined}>
        {options.map(([label], k) => (
          <label key={label} data-right={k === right}>
            <input type="radio" name={name} checked={k === guess} onChange={() => setGuess(k)} />
            {label}
          </label>
        ))}
      </fieldset>
      <button
        type="button"
        className={result === undefined ? 'button primary' : 'button'}
        disabled={guess === undefined}
        onClick={result === undefined ? attempt : startOver}
      >
        {result !== undefined ? 'Start over' : isWaiting ? 'Computing…' : 'Try it'}
      </button>
      <div role="status">
        {result !== undefined && (
          <>
            <p>
              <b>{right === guess ? 'Right.' : 'Not quite.'}</b> {what} is {readingText(result, isShare)}.
            </p>
            {children}
          </>
        )}
      </div>
    </div>
  );
}
