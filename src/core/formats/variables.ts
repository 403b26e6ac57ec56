// Several named arrays in one text: Octave's own format, and assignments as a script or a session shows them.
import { InputError } from '../errors';
import { zeroArray } from './arrays';

const OCTAVE_NAME = /^# name: (\S+)[ \t\r]*\n# type: (.*?)[ \t\r]*$/gm;
const ASSIGNED = /(?:^|(?<=[\]});]))[ \t]*([A-Za-z_][\w.]*)[ \t]*=[ \t]*(?=[[{]|(?:np\.)?array\(|\r?$)/gm;
const NUMERIC =
  /^(global )?(float |complex |float complex |u?int\d+ |bool |sparse |sparse complex |sparse bool )?(matrix|scalar)$|^bool$/;

/** Octave lists integers and truth values one to a line, column by column, and a sparse matrix by its places. */
function octaveRows(type: string, body: string): string {
  const field = (name: string): number => Number(new RegExp(`^# ${name}: (\\d+)`, 'm').exec(body)?.[1]);
  const lines = (): string[] => body.split('\n').filter((line) => /^\s*[^#\s]/.test(line));
  if (type.includes('sparse')) {
    const kind = type.includes('complex') ? 'complex' : 'real';
    const entries = lines().join('\n').replace(/[(,)]/g, ' ');
    return `%%MatrixMarket matrix coordinate ${kind} general\n${field('rows')} ${field('columns')} ${field('nnz')}\n${entries}`;
  }
  if (Number.isNaN(field('ndims'))) return body;
  if (field('ndims') !== 2)
    throw new InputError(`It has ${field('ndims')} axes; a vector or a matrix is needed.`);
  const [sides = '', ...values] = lines();
  const { rows, cols } = zeroArray(...(sides.trim().split(/\s+/).map(Number) as [number, number]));
  if (values.length !== rows * cols)
    throw new InputError(`It promises ${rows * cols} entries, and has ${values.length}.`);
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: cols }, (_, col) => values[row + col * rows].trim()).join(' '),
  ).join('\n');
}

/** Each gives its own text, on the lines that it has in the whole. Nothing, if the text is one plain table. */
export function variablesIn(text: string): Map<string, () => string> | undefined {
  const isOctave = /^# name: /m.test(text.slice(0, 1000));
  const starts =
    isOctave || text.slice(0, 1000).includes('=')
      ? [...text.matchAll(isOctave ? OCTAVE_NAME : ASSIGNED)]
      : [];
  if (!isOctave && starts.length < 2) return undefined;
  // What follows a cell or a struct belongs to it, and the format does not say where that ends.
  const nested = starts.findIndex(([, , type]) => /cell|struct/.test(type ?? ''));
  const variables = new Map<string, () => string>();
  starts.slice(0, nested < 0 ? undefined : nested).forEach(({ 0: opening, 1: name, 2: type, index }, k) => {
    if (isOctave && !NUMERIC.test(type)) return;
    variables.set(variables.has(name) ? `${name}.${k + 1}` : name, () => {
      const above = text.slice(0, index + opening.length).replace(/[^\n]/g, '');
      const body = text.slice(index + opening.length, starts[k + 1]?.index).replace(/^>>.*/gm, '');
      return isOctave ? above + octaveRows(type, body) : /^\s*[[{a-z]/.test(body) ? body : above + body;
    });
  });
  if (variables.size === 0)
    throw new InputError("It is in Octave's own text format, and holds no plain matrix. Save it with -v7.");
  return variables;
}
