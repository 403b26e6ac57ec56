// Numbers that archives write where a measurement is missing.
import { Ambiguity } from '../../formats/table/choices';

/** Runs of nines, the ends of 16-bit and 32-bit integers, and the fill values of netCDF and climate models. */
const CODE = /^-?(99+(\.9+)?|9\.99+|3276[78]|65535|214748364[78]|1e\+(2\d|3\d)|10{20}|9\.9692\d*e\+36)$/;
/** A code within the other values' reach is suspect if it is this many times as frequent as any of them. */
const SUSPECT = 3;

const isCode = (value: number): boolean => Math.abs(value) > 9.98 && CODE.test(String(value));

/** The codes among these values. Those far outside all the others are clearly codes, and it asks about any that only may be. */
export function missingCodesIn(values: readonly number[], title: string): number[] {
  if (!values.some(isCode)) return [];
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const found: number[] = [];
  let low = Infinity;
  let high = -Infinity;
  let commonest = 1;
  for (const [value, count] of counts)
    if (isCode(value)) found.push(value);
    else {
      low = Math.min(low, value);
      high = Math.max(high, value);
      commonest = Math.max(commonest, count);
    }
  // How far a code lies outside the other values, in their own ranges.
  const distanceOf = (code: number): number => Math.max(low - code, code - high) / (high - low);
  // A lone 99 may well be a spike.
  const isFar = (code: number): boolean =>
    distanceOf(code) > 1 && (code < 0 || code > 100 || counts.get(code) !== 1);
  const clear = found.filter((code) => isFar(code) || (code < 0 && low >= 0));
  const doubtful = found.filter(
    (code) =>
      !clear.includes(code) &&
      (distanceOf(code) > 0.25 ||
        (counts.get(code) ?? 0) >= (distanceOf(code) > 0 ? 1 : SUSPECT) * (commonest + 1)),
  );
  if (doubtful.length > 0)
    throw new Ambiguity(
      `Under ${title}, ${doubtful.join(' and ')} could be measured, or stand for no value.`,
      [
        { label: 'It stands for no value', flag: 'missing', value: [...clear, ...doubtful].join() },
        { label: 'It is measured', flag: 'missing', value: clear.join() || 'none' },
      ],
    );
  return clear;
}
