import { useEffect, useEffectEvent, useId, useState, type ReactNode } from 'react';
import type { FormulaError } from '../../src/core/formula/tokens';
import { sliceText } from '../../src/core/user-text';
import { clamp } from '../plots/parts/geometry';

interface FormulaInputProps {
  readonly name: string;
  readonly label: ReactNode;
  readonly value: string | undefined;
  readonly mistakeIn: (formula: string) => FormulaError | undefined;
  /** Shown in an empty box, which is then allowed. */
  readonly whenEmpty?: string;
  readonly onChange: (formula: string | undefined) => void;
}

const TYPING_MILLISECONDS = 500;

function Excerpt({ text, at }: { text: string; at: number }): ReactNode {
  const [marked = ' '] = text.slice(at);
  return (
    <code>
      {sliceText(text, at - 18, at)}
      <mark>{marked}</mark>
      {sliceText(text, at + marked.length, at + 11)}
    </code>
  );
}

/** A formula is taken once typing pauses. One with a mistake stays in the box, with its place marked. */
export function FormulaInput({
  name,
  label,
  value,
  mistakeIn,
  whenEmpty,
  onChange,
}: FormulaInputProps): ReactNode {
  const id = useId();
  const [typed, setTyped] = useState<{ text: string; over?: string }>();
  if (typed && typed.over !== value) setTyped(undefined);
  const text = typed?.text ?? value ?? '';
  const wanted = whenEmpty !== undefined && !text.trim() ? undefined : text;
  const mistake = wanted === undefined ? undefined : mistakeIn(wanted);
  const isPending = !mistake && wanted !== value;
  const commit = (): void => {
    if (!isPending) return;
    setTyped(undefined);
    onChange(wanted);
  };
  const commitLater = useEffectEvent(commit);
  useEffect(() => {
    const timer = setTimeout(commitLater, TYPING_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [text]);

  return (
    <div className="formula-input">
      <label htmlFor={id}>{label}</label>
      <textarea
        id={id}
        aria-label={name}
        aria-invalid={mistake !== undefined}
        aria-describedby={mistake && `${id}-mistake`}
        rows={clamp(Math.ceil(text.length / 28), 1, 6)}
        spellCheck={false}
        autoCapitalize="off"
        placeholder={whenEmpty}
        value={text}
        onChange={(event) => setTyped({ text: event.target.value, over: value })}
        onBlur={commit}
        onKeyDown={(event) => {
          if (event.key !== 'Enter') return;
          event.preventDefault();
          commit();
        }}
      />
      {mistake && (
        <p id={`${id}-mistake`} role="alert" className="field-problem">
          <Excerpt text={text} at={mistake.at} />
          {mistake.message}
        </p>
      )}
    </div>
  );
}
