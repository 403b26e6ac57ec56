// When a comparison is not to be trusted. A poor figure is a finding; one from a run that broke down is not.
import { LAST_LAYER_TITLES, LAYER_TITLES } from '../core/networks/plans';
import { type ComparedRow, type PaperTable, settingLabel } from '../core/studies/table';
import type { LayerProgress, ResnetProgress } from '../workers/network-studies';

/** NaN is never right, where a mere guess gets a tenth of the digits. A rate that is only being tried may diverge. */
export function divergedLayers({ results, standings }: LayerProgress): string[] {
  if (standings.length === 0) return [];
  return results
    .filter(({ epochs }) => epochs.at(-1)?.validation === 0)
    .map(({ kind }) => LAYER_TITLES[kind]);
}

export function divergedResnets({ results }: ResnetProgress): string[] {
  return results.filter(({ losses }) => losses.some(Number.isNaN)).map(({ kind }) => LAST_LAYER_TITLES[kind]);
}

/** A sentence for each row that was run and lacks a figure to compare with the paper's. */
export function tableDoubts(table: PaperTable, rows: readonly ComparedRow[]): string[] {
  return rows.flatMap(({ n, setting, cells, studyRun }) => {
    const row = `${table.title}, at n = ${n} and ${table.setting} = ${settingLabel(table, setting)},`;
    if (studyRun?.state === 'failed') return `${row} failed: ${studyRun.message}`;
    if (studyRun?.state !== 'done') return [];
    return cells
      .filter(({ column, papers, ours }) => column.rule && papers !== undefined && !Number.isFinite(ours))
      .map(({ column }) => `${row} gave no figure for "${column.heading}".`);
  });
}
