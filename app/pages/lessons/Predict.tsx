import { use, useEffect, useEffectEvent, useId, useState, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { Button } from '../../controls/Button';
import { PrintingContext } from './modes';
import { changeSettings, useIsAt, useReading, useStepState } from './step-state';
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

function Exercise({
  of,
  percent: isShare,
  then,
  options,
  what,
  children,
  answersItself,
}: PredictProps & { answersItself: boolean }): ReactNode {
  const stepState = useStepState();
  const start = `#/${stepState.link}`;
  const name = useId();
  const reading = useReading(of);
  const isAtTrial = useIsAt(`${start}&${then}`);
  const isQuestionKnown = useStore(stepState.unknownFirsts, (unknown) => unknown === 0);
  const [guess, setGuess] = useState<number>();
  const [isTried, setIsTried] = useState(answersItself);
  const [result, setResult] = useState<number>();
  if (isTried && isAtTrial && result === undefined && reading !== undefined) setResult(reading);
  const isWaiting = isTried && result === undefined;

  // The question's own numbers come from the first settings, so the trial waits for them.
  const settle = useEffectEvent((query: string) => changeSettings(stepState, query, start));
  const isAtStart = useIsAt(start);
  const holdsSettings = isWaiting || answersItself;
  useEffect(() => {
    if (holdsSettings && !(isQuestionKnown ? isAtTrial : isAtStart)) settle(isQuestionKnown ? then : '');
  }, [holdsSettings, isQuestionKnown, isAtTrial, isAtStart, then]);
  useEffect(() => (isTried ? () => settle('') : undefined), [isTried]);

  const startOver = (): void => {
    setIsTried(false);
    setResult(undefined);
    setGuess(undefined);
  };
  const right =
    result === undefined ? undefined : options.findIndex(([, below = Infinity]) => result < below);
  const isRight = answersItself || right === guess;

  return (
    <div
      className="predict"
      data-stale={isWaiting}
      data-verdict={right === undefined ? undefined : isRight ? 'right' : 'wrong'}
    >
      <fieldset aria-label="Your prediction" disabled={isTried}>
        {options.map(([label], k) => (
          <label key={label} data-right={k === right}>
            <input type="radio" name={name} checked={k === guess} onChange={() => setGuess(k)} />
            {label}
          </label>
        ))}
      </fieldset>
      <Button
        look={result === undefined ? 'primary' : 'plain'}
        disabled={guess === undefined}
        onClick={result === undefined ? () => setIsTried(true) : startOver}
      >
        {result !== undefined ? 'Start over' : isWaiting ? 'Computing…' : 'Try it'}
      </Button>
      <div role="status">
        {result !== undefined && (
          <>
            <p>
              <b>{answersItself ? 'Answer.' : isRight ? 'Right.' : 'Not quite.'}</b> {what} is{' '}
              <span className="value">{readingText(result, isShare)}</span>.
            </p>
            {children}
          </>
        )}
      </div>
    </div>
  );
}

/** Predict, then try. No answer is stored: the computation decides. On paper it starts afresh. */
export function Predict(props: PredictProps): ReactNode {
  const printing = use(PrintingContext);
  return <Exercise key={printing} {...props} answersItself={printing === 'answers'} />;
}
