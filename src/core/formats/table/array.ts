// From a table to an array of numbers. No row is ever dropped, as that would shift all that follow.
import { InputError } from '../../errors';
import { counted } from '../../units';
import { finite, type ReadArray, zeroArray } from '../arrays';
import { isCounting, isName, isWhole } from './cells';
import { Ambiguity, type Answer, type Choices } from './choices';
import { INDEX_HEADING, nameOfPicks, type Pick, picksByHeading, picksNamed } from './column-roles';
import type { Layout } from './layout';
import { BLANK, type Cell, cellsIn, isBlank, quotedCell, SAMPLED_ROWS, widthOf } from './table';

const MISSING_ADVICE = 'Fill it in, or take that row out of all the files that go with this one.';

/** The columns that the user named, or else all but labels and empty margins. */
export function picksIn(
  { table, first, end, headings, sample }: Layout,
  { columns }: Choices,
  needsColumns: boolean,
): { picks: Pick[]; notes: string[] } {
  if (columns) return { picks: picksNamed(headings, columns), notes: [] };
  const column = (col: number): Cell[] => sample.map((cells) => cells[col] ?? BLANK);
  const isHeaded = headings.some(Boolean);
  const isLabel = (col: number): boolean =>
    column(col).every(
      (cell) => isName(cell) || isBlank(cell) || cell.kind === 'date' || cell.kind === 'time',
    ) ||
    (isHeaded && /^(|unnamed.*)$/i.test(headings[col])) ||
    (isHeaded &&
      isCounting(column(col)) &&
      (INDEX_HEADING.test(headings[col]) || (col === 0 && headings[1] === '0')));
  let from = 0;
  let to = headings.length;
  const isEmpty = (col: number): boolean => column(col).every(isBlank);
  const isRemark = (col: number): boolean => column(col).every((cell) => isName(cell) || isBlank(cell));
  while (!table.array && to > 1 && isRemark(to - 1) && !(isEmpty(to - 1) && headings[to - 1])) to--;
  while (!table.array && from < to - 1 && isLabel(from)) from++;
  const kept = [...headings.keys()].slice(from, to);

  const answerOf = (cols: readonly number[], label: string): Answer => ({
    label,
    value: nameOfPicks(
      headings,
      cols.map((col) => [col]),
    ),
  });
  const empty = table.array ? undefined : kept.find(isEmpty);
  if (empty !== undefined)
    throw new Ambiguity(
      `Column ${empty + 1} has only empty cells. Fill it in, unless it is no part of the array.`,
      [
        answerOf(
          kept.filter((col) => !isRemark(col)),
          'Leave it out',
        ),
      ],
    );

  const counter = kept.find(
    (col) => (isHeaded ? !headings[col] : col === 0) && sample.length > 2 && isCounting(column(col)),
  );
  const others = kept.filter((col) => col !== counter);
  const standsApart = end - first === others.length || others.some((col) => !column(col).every(isWhole));
  if (
    !table.array &&
    counter !== undefined &&
    (isHeaded || end - first !== kept.length) &&
    standsApart &&
    !(needsColumns && others.length < 2)
  )
    throw new Ambiguity(`Column ${counter + 1} has no heading, and counts the rows.`, [
      answerOf(others, 'It is an index'),
      answerOf(kept, 'It holds values'),
    ]);
  const { picks, note } = picksByHeading(headings, kept);
  const skipped = [...headings.keys()]
    .filter((col) => !kept.includes(col) && !isEmpty(col))
    .map((col) => col + 1);
  const labels = `Skipped the labels in ${skipped.length > 1 ? 'columns' : 'column'} ${skipped.join(', ')}.`;
  return { picks, notes: [...(skipped.length > 0 ? [labels] : []), ...(note ? [note] : [])] };
}

function refuseCell(cell: Cell, place: string): never {
  if (isBlank(cell)) throw new InputError(`${place} has an empty cell. ${MISSING_ADVICE}`);
  if (cell.kind === 'number')
    throw new InputError(
      `${place} has ${quotedCell(cell)}, which is not a finite${cell.im ? ' real' : ''} number.`,
    );
  const hint = /^(\.\.\.|…|⋮|⋱)$/.test(cell.text)
    ? ' This is a shortened print of an array; save the array to a file instead.'
    : cell.kind === 'empty'
      ? ` The value is missing. ${MISSING_ADVICE}`
      : /^-?\d[\d.,' ]*$/.test(cell.text)
        ? ' Use one decimal mark throughout, and say which with FILE:@comma or FILE:@point if the other parts thousands.'
        : '';
  throw new InputError(
    `${place} has ${quotedCell(cell)}, which is not a ${/nan/i.test(cell.text) ? 'finite ' : ''}number.${hint}`,
  );
}

/** Blank lines are no rows, unless one stands for a value of a single column. */
function rowsOf({ table, first, end, headings }: Layout): number[] {
  const rows: number[] = [];
  for (let row = first; row < end; row++) if (table.widthOf(row) > 0) rows.push(row);
  const isDoubleSpaced = rows.length > 2 && rows.every((row, k) => k === 0 || row > rows[k - 1] + 1);
  const missing = rows.findIndex(
    (row, k) =>
      (headings.length === 1 && !isDoubleSpaced && row > first + k) ||
      (isBlank(table.cellAt(row, 0)) && cellsIn(table, row).length === 0),
  );
  if (missing >= 0)
    throw new InputError(
      `Line ${table.lineOf(rows[missing - 1] + 1 || first)} (row ${missing + 1}) has no value. ${MISSING_ADVICE}`,
    );
  return rows;
}

export function arrayOf(layout: Layout, picks: readonly Pick[], isPicked: boolean): ReadArray {
  const { table, headings } = layout;
  if (table.array && picks.length === headings.length && picks.every(([col], k) => col === k))
    return finite(table.array);
  const rows = rowsOf(layout);
  const array = zeroArray(rows.length, picks.length);
  const needed = isPicked && !table.isSpaced ? 0 : widthOf(layout.sample.slice(0, SAMPLED_ROWS));
  rows.forEach((row, k) => {
    const width = table.widthOf(row);
    if (width < needed || (width > headings.length && cellsIn(table, row).length > headings.length)) {
      const usual = cellsIn(table, rows[0]).length;
      throw new InputError(
        `Line ${table.lineOf(row)} has ${counted(width, 'cell')}, and ${k > 0 ? `line ${table.lineOf(rows[0])} has ${usual}` : `other lines have ${needed}`}.`,
      );
    }
    picks.forEach((pick, place) => {
      for (let part = 0; part < pick.length; part++) {
        const col = pick[part] ?? 0;
        const found = table.cellAt(row, col);

        const cell: Cell =
          found.kind === 'text' && /^[ij]$/i.test(found.text) ? { kind: 'number', re: 0, im: 1 } : found;
        if (
          cell.kind !== 'number' ||
          !Number.isFinite(cell.re) ||
          !Number.isFinite(cell.im) ||
          (pick.length > 1 && cell.im !== 0)
        )
          refuseCell(cell, `Line ${table.lineOf(row)} (row ${k + 1}, column ${col + 1})`);
        const at = 2 * (k + place * rows.length);
        array.data[at + part] = cell.re;
        if (pick.length === 1) array.data[at + 1] = cell.im;
      }
    });
  });
  return { ...array, isVector: picks.length === 1, warnings: table.warnings };
}
