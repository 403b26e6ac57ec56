import { type ReactNode, useId, useState } from 'react';
import { controlName } from '../plots/parts/host';
import { usePaced } from './usePaced';

export interface SliderScale {
  /** The track's ends and step, in positions. */
  readonly track: readonly [min: number, max: number, step: number];
  readonly toPosition: (value: number) => number;
  readonly toValue: (position: number) => number;
}

export function linearScale(min: number, max: number, step = 1): SliderScale {
  return { track: [min, max, step], toPosition: (value) => value, toValue: (position) => position };
}

/** Positions are exponents of `base`. */
export function powerScale(base: number, min: number, max: number, step = 1): SliderScale {
  return {
    track: [min, max, step],
    toPosition: (value) => Math.log(value) / Math.log(base),
    toValue: (position) => Number((base ** position).toPrecision(Number.isInteger(position) ? 12 : 2)),
  };
}

interface SliderProps {
  readonly label: ReactNode;
  /** For assistive technology, which cannot read a typeset label. */
  readonly name: string;
  readonly value: number;
  readonly scale: SliderScale;
  readonly format?: (value: number) => string;
  /** Turns typed text into a value, or into the reason that it is not one. By default, any value on the track. */
  readonly parse?: (text: string) => number | string;
  readonly onChange: (value: number) => void;
  readonly inline?: boolean;
  readonly disabled?: boolean;
}

function parseOnTrack(
  name: string,
  { track: [min, max, step], toValue }: SliderScale,
  text: string,
): number | string {
  const low = toValue(min);
  const high = toValue(max);
  const value = text.trim() === '' ? NaN : Number(text);
  const isWhole = step === 1 && low === min;
  const fits = value >= low && value <= high && (!isWhole || Number.isInteger(value));
  return fits ? value : `${name} must be a ${isWhole ? 'whole ' : ''}number from ${low} to ${high}.`;
}

/** A slider that also takes a typed value. Text that cannot be used stays in the box, with the reason. */
export function Slider({
  label,
  name,
  value,
  scale,
  format = String,
  parse,
  onChange,
  inline,
  disabled,
}: SliderProps): ReactNode {
  const id = useId();
  const [draft, setDraft] = useState<{ text: string; over: number; problem?: string; refusedOn?: string }>();
  const track = scale.track.join();
  // Typed text is about the value that it was typed over, and a refusal also about the track of that moment.
  if (draft && (!Object.is(draft.over, value) || (draft.refusedOn ?? track) !== track)) setDraft(undefined);
  const [min, max, step] = scale.track;
  const [held, drag] = usePaced(onChange);
  const position = Math.min(max, Math.max(min, scale.toPosition(held ?? value)));

  const commit = (): void => {
    if (!draft) return;
    const result = parse ? parse(draft.text) : parseOnTrack(name, scale, draft.text);
    setDraft(typeof result === 'string' ? { ...draft, problem: result, refusedOn: track } : undefined);
    if (typeof result === 'number') onChange(result);
  };

  return (
    <div className={inline ? 'slider inline' : 'slider'} data-control={controlName(name)}>
      <span className="slider-label">{label}</span>
      <input
        type="text"
        aria-label={name}
        aria-invalid={draft?.problem !== undefined}
        aria-describedby={draft?.problem && id}
        spellCheck={false}
        disabled={disabled}
        value={draft?.text ?? format(held ?? value)}
        onChange={(event) => setDraft({ text: event.target.value, over: value })}
        onBlur={commit}
        onKeyDown={({ key }) => (key === 'Enter' ? commit() : key === 'Escape' && setDraft(undefined))}
      />
      <input
        type="range"
        aria-label={`${name} slider`}
        aria-valuetext={format(value)}
        disabled={disabled}
        {...{ min, max, step }}
        value={position}
        onChange={(event) => {
          setDraft(undefined);
          drag(scale.toValue(event.target.valueAsNumber));
        }}
      />
      {draft?.problem && (
        <p id={id} role="alert" className="field-problem">
          {draft.problem}
        </p>
      )}
    </div>
  );
}
