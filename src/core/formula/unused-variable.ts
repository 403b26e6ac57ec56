// A formula that does not use x or xi is most likely written in other letters, such as x*y or t*f.
import { FORMULA_NAMES, type Formulas, freeNamesOf, namesOf, pointValuesOf } from './formula';
import { tokensOf } from './tokens';

export interface UnusedVariable {
  readonly message: string;
  /** The free names that were probably meant as the variables. */
  readonly mistaken: readonly string[];
  /** The formulas with those renamed, if there are any. */
  readonly mended?: Formulas;
}

/** The usual letters for each variable, the likeliest first. */
const LETTERS = {
  x: ['t', 'time', 'r', 's', 'j', 'm', 'y', 'X'],
  xi: ['y', 'f', 'k', 'omega', 'w', 'nu', 'freq', 'p', 'q', 's', 'u', 'z', 't', 'Xi', 'XI'],
};
const ROLES = { x: 'row', xi: 'column' };
const VARIABLES = ['x', 'xi'] as const;

function renamed(formula: string, newNames: ReadonlyMap<string, string>): string {
  const tokens = tokensOf(formula);
  return tokens.reduceRight((text, { kind, text: name, at }, k) => {
    const newName = kind === 'name' ? newNames.get(name) : undefined;
    if (!newName) return text;
    const end = at + formula.slice(at, tokens[k + 1].at).trimEnd().length;
    // A Greek letter needs no space before the next name, but its replacement does.
    return text.slice(0, at) + newName + (/\w/.test(text[end] ?? '') ? ' ' : '') + text.slice(end);
  }, formula);
}

/** Nothing if both variables are used, or if there is no formula. The formulas must parse. */
export function unusedVariableIn(formulas: Formulas): UnusedVariable | undefined {
  const names = namesOf(formulas);
  const unused = VARIABLES.filter(
    (variable, side) =>
      !names.some(
        (name) => name.replace(/[123]$/, '') === variable || pointValuesOf(formulas)[side].includes(name),
      ),
  );
  const free = freeNamesOf(formulas);
  if (unused.length === 0 || FORMULA_NAMES.every((name) => formulas[name] === undefined)) return undefined;
  const roles = unused.map((variable) => `${variable}, the ${ROLES[variable]}’s variable`).join(', or ');
  const finding = `The formula does not use ${roles}, so all ${unused.length > 1 ? 'entries' : `${ROLES[unused[0]]}s`} of K are the same.`;
  if (free.length < unused.length) return { message: finding, mistaken: [] };

  const newNames = new Map<string, string>();
  for (const variable of unused) {
    const left = free.filter((name) => !newNames.has(name));
    const letter = LETTERS[variable].find((one) => left.includes(one) || left.includes(`${one}1`));
    const axes = left.filter((name) => letter && /[12]$/.test(name) && name.slice(0, -1) === letter);
    for (const name of axes) newNames.set(name, variable + name.slice(-1));
    if (axes.length === 0) newNames.set(letter ?? left[variable === 'x' ? 0 : left.length - 1], variable);
  }
  const given = FORMULA_NAMES.flatMap((name) =>
    formulas[name] === undefined ? [] : [[name, formulas[name]] as const],
  );
  const guesses = [...newNames].map(([name, variable]) => `${variable} for ${name}`).join(' and ');
  return {
    message: `${finding} You may want to write ${guesses}.`,
    mistaken: [...newNames.keys()],
    mended: Object.fromEntries(given.map(([name, text]) => [name, renamed(text, newNames)])),
  };
}
