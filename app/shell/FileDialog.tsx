import { range } from 'd3';
import { useState, type ReactNode } from 'react';
import type { ReadArray } from '../../src/core/formats/arrays';
import { suffixWith } from '../../src/core/formats/table/choices';
import { DATA_NAMES, freeNamesOf } from '../../src/core/formula/formula';
import { describeFile, type FileReference } from '../../src/core/kernels/files';
import type { OwnSource } from '../../src/core/kernels/kernel';
import { unpackChain } from '../../src/core/linalg/sparse-chain';
import { useExperimentStore, type ExperimentStore } from '../state/experiment-store';
import { keepFile } from '../state/files';
import { withOwnChanges } from '../state/kernel-changes';
import { closeOpening, openFile, openSeries, useOpening, type Opening, type Role } from '../state/opening';
import { HOME } from '../state/route';
import { commandFor, SHELL } from '../state/snippets';
import { count } from '../text/numbers';
import { Dialog } from './Dialog';
import { Notice } from './Notices';
import { TableCorrection } from './TableCorrection';
import { ArrayChoice, QuestionNotice } from './TablePreview';

const SHOWN_ROWS = 6;
const SHOWN_COLS = 4;

function entryText(re: number, im: number): string {
  const text = (part: number): string => String(Number(part.toPrecision(5))).replace(/^-/, '−');
  return im ? `${text(re)} ${im < 0 ? '−' : '+'} ${text(Math.abs(im))}i` : text(re);
}

function Corner({ array: { rows, cols, data } }: { array: ReadArray }): ReactNode {
  const shown = (length: number, most: number): (number | undefined)[] =>
    length > most ? [...range(most - 2), undefined, length - 1] : range(length);
  return (
    <div className="table-scroll" tabIndex={0} role="group" aria-label="Some of its entries">
      <table data-table="preview">
        <tbody>
          {shown(rows, SHOWN_ROWS).map((row) => (
            <tr key={String(row)}>
              <th scope="row" className="hint">
                {row === undefined ? '⋮' : `row ${row + 1}`}
              </th>
              {shown(cols, SHOWN_COLS + 1).map((col) => (
                <td key={String(col)}>
                  {row === undefined
                    ? '⋮'
                    : col === undefined
                      ? '…'
                      : entryText(data[2 * (row + col * rows)], data[2 * (row + col * rows) + 1])}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

type PlainRole = Exclude<Role, 'pointData'>;

const ROLE_LABELS: Record<PlainRole, string> = {
  matrix: 'Use as the matrix',
  rowPoints: 'Use as points x',
  colPoints: 'Use as points ξ',
  vector: 'Use as a vector',
  weights: 'Use as weights',
  curve: 'Use as the curve',
  gather: 'Use as the gather',
};

/** What the file could be used for, each with the way to do it. That gives a message if it cannot be done. */
function usesOf(
  { file, role, asked, data, saved, error }: Opening,
  store: ExperimentStore,
): [label: string, use: () => string | void][] {
  const { page, experiment } = store.settings.getState();
  const toRunPage = (): void => store.settings.setState({ page: page === 'solve' ? page : 'factorize' });
  if (saved) {
    const restore = (): void => {
      for (const [reference, contents] of saved.files) keepFile(contents, describeFile(reference).name);
      const { image, race } = saved.experiment;
      store.settings.setState({
        page: image ? 'image' : race ? 'solve' : 'factorize',
        experiment: saved.experiment,
        problems: [],
      });
    };
    return [['Open this experiment', restore]];
  }
  const asSeries = (): void => {
    store.settings.setState({ page: 'spectrum', own: [], view: {} });
    openSeries(file);
  };
  const ifSeries = (isPossible: unknown): ReturnType<typeof usesOf> =>
    isPossible && !role ? [['Use as a time series', asSeries]] : [];
  if (!data?.array) return ifSeries(data && !error);
  const { array, holdsFactors } = data;
  const keep = (): FileReference => keepFile(array, asked ? `${file.name}:${asked}` : file.name);
  const asKernel = (field: keyof OwnSource, value: string = keep()): string | void => {
    const changes = withOwnChanges(experiment, {
      [field]: value,
      ...(experiment.kernel !== 'formula' && { dim: undefined }),
    });
    if (typeof changes === 'string') return changes;
    store.changeExperiment(changes);
    toRunPage();
  };
  const asVector = (): void => {
    toRunPage();
    store.changeView({ vector: keep() });
    setTimeout(() => document.getElementById('your-own-vector')?.scrollIntoView(), 100);
  };
  if (holdsFactors) return [['Use these factors', () => asKernel('factors')]];
  if (page === 'train') return [['Use as the target', () => store.changeTraining({ matrix: keep() })]];
  if (role === 'pointData')
    return freeNamesOf(experiment).flatMap((name) =>
      DATA_NAMES.map((side): ReturnType<typeof usesOf>[number] => [
        `Use as ${name}, for each ${side === 'rowData' ? 'x' : 'ξ'}`,
        () => asKernel(side, [experiment[side] ?? [], `${name}=${keep()}`].flat().join()),
      ]),
    );
  const roles: PlainRole[] = role
    ? [role]
    : Math.min(array.rows, array.cols) > 2
      ? [
          'matrix',
          'vector',
          ...(Math.min(array.rows, array.cols) === 3 && array.rows !== array.cols
            ? (['rowPoints', 'colPoints'] as const)
            : []),
        ]
      : ['vector', 'rowPoints', 'colPoints', 'matrix'];
  const use = (one: PlainRole): string | void => {
    if (one === 'vector') return asVector();
    if (one === 'weights') return store.changeExperiment({ weights: keep() });
    // The page's other settings were in the units of what it had before.
    if (one === 'curve' || one === 'gather') return store.settings.setState({ own: [[one, keep()]] });
    return asKernel(one);
  };
  return [
    ...roles.map((one): ReturnType<typeof usesOf>[number] => [ROLE_LABELS[one], () => use(one)]),
    ...ifSeries(
      array.rows > array.cols &&
        (data.preview ? (data.preview.headings?.length ?? 0) > 1 : array.cols > 1 && array.cols <= 3),
    ),
  ];
}

function Reading({ opening }: { opening: Opening }): ReactNode {
  const store = useExperimentStore();
  const { file, role, data, saved, error } = opening;
  const [refusal, setRefusal] = useState<string>();
  const { array, format, names = [], name, holdsFactors, preview, picks, fault, question } = data ?? {};
  const correct = (change: string): void =>
    openFile(file, role, suffixWith(opening.asked, names.length > 1 ? name : undefined, change));
  const choose = (take: () => string | void): void => {
    const message = take();
    if (message) setRefusal(message);
    else closeOpening();
  };
  return (
    <>
      <ArrayChoice names={names} name={name} onChange={(value) => openFile(file, role, value)} />
      {preview && <TableCorrection preview={preview} picks={picks} onCorrect={correct} />}
      {question && <QuestionNotice question={question} onAnswer={({ value }) => correct(value)} />}
      {array && (
        <p>
          {format}:{' '}
          <b>
            {count(array.rows)} × {count(array.cols)}
          </b>
          {holdsFactors ? `, as ${unpackChain(array.data).factors.length} sparse factors` : ''}.{' '}
          {array.notes?.join(' ')}
        </p>
      )}
      {array && !holdsFactors && <Corner array={array} />}
      {saved && (
        <p>
          As a command for {SHELL}: <code>{commandFor({ ...HOME, experiment: saved.experiment })}</code>
        </p>
      )}
      {array?.warnings?.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {(error ?? fault) && <Notice tone="error">It cannot be read. {error ?? fault}</Notice>}
      {refusal && <Notice tone="error">{refusal}</Notice>}
      <p className="hint" role="status">
        {array || (data && !opening.asked) || fault || question || saved || error
          ? 'Files never leave this machine.'
          : 'Reading…'}
      </p>
      <div className="button-row">
        {usesOf(opening, store).map(([label, use], k) => (
          <button
            key={label}
            type="button"
            className={k || question ? 'button' : 'button primary'}
            onClick={() => choose(use)}
          >
            {label}
          </button>
        ))}
        {opening.asked && opening.asked !== name && (
          <button
            type="button"
            className="button quiet"
            onClick={() => openFile(file, role, names.length > 1 ? name : undefined)}
          >
            Undo my choices
          </button>
        )}
        <button type="button" className="button quiet" onClick={closeOpening}>
          Cancel
        </button>
      </div>
    </>
  );
}

/** Shows what was read from a file, before anything runs on it. */
export function FileDialog(): ReactNode {
  const { opening } = useOpening();
  return (
    opening && (
      <Dialog title={opening.file.name} onClose={closeOpening}>
        <Reading key={opening.file.name} opening={opening} />
      </Dialog>
    )
  );
}
