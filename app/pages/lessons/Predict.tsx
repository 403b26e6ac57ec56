import { use, useEffect, useEffectEvent, useId, useState, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { Button } from '../../controls/Button';
import { ExcerptContext, LessonContext, PresentationContext, PrintingContext, SlideContext } from './modes';
import { answerAt, keepAnswer, type Place } from './progress';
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
  keptAt,
}: PredictProps & { answersItself: boolean; keptAt?: Place }): ReactNode {
  const stepState = useStepState();
  const start = `#/${stepState.link}`;
  const name = useId();
  const reading = useReading(of);
  const isAtTrial = useIsAt(`${start}&${then}`);
  const isQuestionKnown = useStore(stepState.unknownFirsts, (unknown) => unknown === 0);
  const [guess, setGuess] = useState(() => {
    const kept = options.findIndex(([label]) => keptAt && label === answerAt(keptAt));
    return kept < 0 ? undefined : kept;
  });
  const [isTried, setIsTried] = useState(answersItself || guess !== undefined);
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

  const tryIt = (): void => {
    setIsTried(true);
    if (keptAt && guess !== undefined) keepAnswer(keptAt, options[guess][0]);
  };
  const startOver = (): void => {
    if (keptAt) keepAnswer(keptAt, undefined);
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
        onClick={result === undefined ? tryIt : startOver}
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

/** Predict, then try. The lesson holds no right answer: the computation decides. A handout or a slide starts afresh. */
export function Predict(props: PredictProps): ReactNode {
  const printing = use(PrintingContext);
  const place = { lesson: use(LessonContext), slide: use(SlideContext) };
  const medium = use(PresentationContext) ? 'slide' : (printing ?? 'as-read');
  if (use(ExcerptContext)) return null;
  return (
    <Exercise
      key={medium}
      {...props}
      answersItself={medium === 'answers'}
      keptAt={medium === 'as-read' ? place : undefined}
    />
  );
}
