// The least tolerance that the catalogue's phases allow.

/** Phases reach n turns, so their rounding alone costs about n·10⁻¹⁵. */
export function toleranceFloor(n: number): number {
  return Number((4e-15 * n).toPrecision(1));
}
