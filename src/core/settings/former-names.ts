// Stored links and experiment files may call plain CG `adjoint` and GMRES `none`, or point at figures that are gone.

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

const RETIRED_VALUES = new Map([
  ['compare', /^/],
  ['chapter', /^(compare-methods|two-runs-side-by-side)$/],
  ['figure', /^(compare|pinned|present)-/],
]);

/** Whether a setting of a stored link points at a part of the page that is gone. The link then opens without it. */
export function isRetired(setting: string, value: string): boolean {
  return RETIRED_VALUES.get(setting)?.test(value) ?? false;
}
