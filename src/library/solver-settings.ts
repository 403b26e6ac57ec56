import type { ValuesOf } from '../core/settings/field';
import type { SOLVE_FIELDS } from '../core/settings/fields';

/** The build writes this out from the fields themselves, so that the package's types name nothing of the core. */
export type SolverSettings = Partial<Omit<ValuesOf<typeof SOLVE_FIELDS>, 'weights'>>;
