// What is being looked at. It travels in the address beside the experiment, but never starts a run.
import * as v from 'valibot';
import { isRace } from '../../src/core/preconditioners/contenders';
import {
  choice,
  complaintAbout,
  type Field,
  file,
  numbers,
  text,
  whole,
} from '../../src/core/settings/fields';
import { LAYER_FIELDS, RESNET_FIELDS } from '../../src/core/networks/plans';
import { PARTITIONS } from '../../src/core/pictures/kernel/partition';
import { SIGNALS } from '../../src/core/signals/signals';
import { MAX_N, TABLE_IDS } from '../../src/core/studies/table-names';

const isName = (name: string): boolean => /^[\w-]{1,60}$/.test(name);

const VIEW_FIELDS = {
  level: whole('level', 'the level of the row tree at which K is cut', 0, 30),
  part: whole('part', 'the block of a hierarchy that is opened', 2, 255),
  colour: choice('colour', 'what the picture of K shows', [
    'smooth',
    'phase',
    'real',
    'magnitude',
    'rank',
    'error',
  ]),
  at: numbers('at', 'the selected place in K, as shares of its rows and columns', 2, 0, 1),
  block: choice('block', 'what the inspector shows', ['selected', 'whole']),
  keep: whole('keep', "the rank of the inspected block's approximation", 0, 1024),
  rectangle: numbers('rectangle', 'the top, left, height and width of a rectangle, as shares of K', 4, 0, 1),
  shift: whole('shift', 'how many levels too high the column tree is cut', 0, 6),
  columns: choice('columns', 'how the columns are dealt into boxes', ['ordered', 'shuffled']),
  factor: whole('factor', 'the position in the chain of the factor under the lens', 0, 200),
  zoom: numbers('zoom', "the lens's magnification, and its centre as shares of the factor", 3, 0, 1e9),
  multiplied: whole('multiplied', 'how many neighbours are multiplied into that factor', 0, 200),
  input: choice('input', 'the signal that flows through the graph', [...SIGNALS, 'drawn']),
  drawn: text('drawn', 'a drawn signal', 'up to 256 letters from a to y', (value) =>
    /^[a-y]{1,256}$/.test(value),
  ),
  'flow-n': choice('flow-n', 'the size of the graph', ['32', '64', '128', '256']),
  stage: whole('stage', 'how many factors the signal has passed', 0, 20),
  paths: choice('paths', 'which paths through the selected place are lit', ['entry', 'input', 'output']),
  pin: text('pin', 'the run that a stored link pinned', 'the settings of a run', () => true),
  step: whole('step', 'the step of the construction that the chain shows', 0, 200),
  clock: choice('clock', 'what the race is plotted against', ['iterations', 'solve', 'total']),
  measure: choice('measure', 'what the race plots', ['residual', 'error']),
  contender: text('contender', 'whose bound is shown', 'a contender, such as jacobi', isRace),
  peeled: whole('peeled', 'how many levels are peeled', 0, 30),
  eliminated: whole('eliminated', 'the last sweep of skeletonization that is shown', 0, 60),
  iteration: whole('iteration', 'the iteration whose estimates are shown', 0, 1e6),
  partition: choice('partition', "how the columns' square is cut", PARTITIONS),
  cell: numbers('cell', 'the picked cell, as shares of its square', 2, 0, 1),
  slice: whole('slice', 'the slice of a volume that is shown', 0, 4096),
  pace: choice('pace', 'how fast training is shown', ['watch', 'fast']),
  digits: LAYER_FIELDS.digits,
  layers: LAYER_FIELDS.layers,
  rates: LAYER_FIELDS.rates,
  epochs: LAYER_FIELDS.epochs,
  seeds: LAYER_FIELDS.seeds,
  'resnet-digits': { ...RESNET_FIELDS.digits, flag: 'resnet-digits' },
  'resnet-depth': { ...RESNET_FIELDS.depth, flag: 'resnet-depth' },
  'resnet-width': { ...RESNET_FIELDS.width, flag: 'resnet-width' },
  'resnet-epochs': { ...RESNET_FIELDS.epochs, flag: 'resnet-epochs' },
  'resnet-seeds': { ...RESNET_FIELDS.seeds, flag: 'resnet-seeds' },
  vector: file('vector', "the user's own vectors"),
  action: choice('action', 'what is done with them', ['apply', 'adjoint', 'solve']),
  table: choice('table', "which of the papers' tables is shown", TABLE_IDS),
  'max-n': MAX_N,
  chapter: text('chapter', 'the chapter that the page opens at', 'the name of a chapter', isName),
  lesson: text('lesson', 'the lesson that is open', 'the name of a lesson', isName),
  slide: whole('slide', 'the step of the lesson that is presented', 1, 100),
  figure: text('figure', 'the one figure that is embedded', 'the name of a figure', isName),
  hide: text(
    'hide',
    "that figure's controls to hide",
    'their names, with commas between them, or all',
    (list) => list.split(',').every(isName),
  ),
};

type ViewName = keyof typeof VIEW_FIELDS;

/** An absent value leaves the choice to the figure. */
export type View = {
  readonly [Name in ViewName]?: (typeof VIEW_FIELDS)[Name] extends Field<infer Value> ? Value : never;
};

export const DEFAULT_VIEW: View = {};

export function isViewSetting(name: string): name is ViewName {
  return Object.hasOwn(VIEW_FIELDS, name);
}

export function readView(settings: [name: string, value: string][]): { view: View; problems: string[] } {
  const view: Record<string, unknown> = {};
  const problems: string[] = [];
  for (const [name, text] of settings) {
    if (!isViewSetting(name)) continue;
    const result = v.safeParse(VIEW_FIELDS[name].schema, text);
    if (result.success) view[name] = result.output;
    else problems.push(complaintAbout(VIEW_FIELDS[name], text));
  }
  return { view, problems };
}

export function viewSettingsOf(view: View): [name: string, value: string][] {
  return Object.entries<View[ViewName]>(view).flatMap(([name, value]): [string, string][] =>
    value === undefined ? [] : [[name, String(value)]],
  );
}
