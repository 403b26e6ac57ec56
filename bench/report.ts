export interface Measurement {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  readonly atMost?: number;
  readonly atLeast?: number;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** Prints a row of a Markdown table, and makes the benchmark fail if the row misses its target. */
export function report({ name, value, unit, atMost, atLeast }: Measurement): void {
  const met = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
  const target =
    atMost !== undefined ? `≤ ${atMost}${unit}` : atLeast !== undefined ? `≥ ${atLeast}${unit}` : '';
  console.log(`| ${name} | ${Number(value.toPrecision(3))}${unit} | ${target}${met ? '' : ', MISSED'} |`);
  if (!met) process.exitCode = 1;
}
