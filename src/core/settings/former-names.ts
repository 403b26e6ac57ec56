// Stored links and experiment files may call plain CG `adjoint`, and GMRES `none`.

const PRESENT_NAMES = new Map([
  ['adjoint', 'cg'],
  ['none', 'gmres'],
]);
const NAMING_PRECONDITIONERS = ['preconditioner', 'race', 'contender'];

/** The value of a stored setting, with today's names of the preconditioners. */
export function withPresentNames(setting: string, value: string): string {
  if (!NAMING_PRECONDITIONERS.includes(setting)) return value;
  return value
    .split(',')
    .map((name) => PRESENT_NAMES.get(name) ?? name)
    .join();
}
