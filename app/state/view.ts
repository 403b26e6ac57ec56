// What is being looked at. It travels in the address beside the experiment, but never starts a run.
import * as v from 'valibot';
import { choice, complaintAbout, type Field, whole } from '../../src/core/experiment/fields';
import { MAX_N, TABLES } from '../../src/core/studies/tables';

const VIEW_FIELDS = {
  level: whole('level', 'the level of the row tree at which K is cut', 0, 30),
  colour: choice('colour', 'what the picture of K shows', ['smooth', 'phase', 'rank']),
  step: whole('step', 'the step of the construction that the chain shows', 0, 200),
  compare: choice('compare', 'what the comparison of methods varies', ['n', 'tol']),
  table: choice('table', "which of the papers' tables is shown", Object.keys(TABLES)),
  'max-n': MAX_N,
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
  return Object.entries<string | number | undefined>(view).flatMap(([name, value]): [string, string][] =>
    value === undefined ? [] : [[name, String(value)]],
  );
}
