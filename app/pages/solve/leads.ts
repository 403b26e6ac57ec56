export interface Costs {
  readonly setupSeconds: number;
  readonly seconds: number;
}

export function totalSeconds({ setupSeconds, seconds }: Costs, rightHandSides: number): number {
  return setupSeconds + rightHandSides * seconds;
}

/** Who is cheapest for one right-hand side, and then each that takes over, with the first count at which it leads. */
export function leadsOf<Entry extends Costs>(entries: readonly Entry[]): { from: number; entry: Entry }[] {
  const leads: { from: number; entry: Entry }[] = [];
  for (let from = 1; entries.length > 0 && from < Infinity;) {
    const entry = entries.reduce((best, next) =>
      (totalSeconds(next, from) - totalSeconds(best, from) || next.seconds - best.seconds) < 0 ? next : best,
    );
    leads.push({ from, entry });
    const crossings = entries
      .filter(({ seconds }) => seconds < entry.seconds)
      .map((other) => (other.setupSeconds - entry.setupSeconds) / (entry.seconds - other.seconds));
    from = Math.max(from + 1, Math.ceil(Math.min(...crossings)));
  }
  return leads.filter(({ entry }, k) => entry !== leads[k - 1]?.entry);
}
