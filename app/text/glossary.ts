import entries from '../../lessons/glossary.json' with { type: 'json' };

export interface Definition {
  readonly name: string;
  /** The symbol, where the term has one. */
  readonly tex?: string;
  readonly meaning: string;
}

export const GLOSSARY = entries satisfies Record<string, Definition>;

export type TermId = keyof typeof GLOSSARY;

/** The factors of a butterfly, by their letters. */
export const FACTOR_ROLES: Readonly<Record<string, string>> = {
  K: 'The dense kernel matrix.',
  U: 'Expands each row leaf’s coefficients onto its points.',
  G: 'Splits the row boxes and merges the column boxes, on the row side.',
  M: 'Turns each pair’s coefficients from the column side to the row side.',
  H: 'Splits the row boxes and merges the column boxes, on the column side.',
  V: 'Condenses each column leaf’s points into coefficients.',
  C: 'Carries the lower ranks along the row side.',
  R: 'Carries the lower ranks along the column side.',
};
