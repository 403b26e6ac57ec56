import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { Experiment } from '../../src/core/settings/experiment';
import { writeExperimentFile } from '../../src/core/settings/experiment-file';
import type { FactorsFormat } from '../../src/core/formats/factors';
import type { TrainingState } from '../../src/core/learning/trainer';
import { Menu, type MenuItem } from '../controls/Menu';
import { download } from '../plots/parts/download';
import { useExperimentStore, useRuns, useSettings } from '../state/experiment-store';
import { heldFile } from '../state/files';
import { experimentFor, RUN_PAGES } from '../state/route';
import { codeFor, commandFor, COPY_COMMAND_LABEL } from '../state/snippets';
import { fullEngine } from '../state/workers';

export async function copyText(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // A page that is not on HTTPS has no clipboard, so the text is offered for copying by hand.
    prompt('Copy this:', text);
  }
}

/** A page with settings of its own says what it can export. */
export const usePageExports = create<{ items?: readonly MenuItem[] }>(() => ({}));

export function ExportMenu(): ReactNode {
  const ofPage = usePageExports(({ items }) => items);
  const { ask, settings } = useExperimentStore();
  const page = useSettings((present) => present.page);
  const built = useRuns(({ current }) => (current?.report.factorization ? current.experiment : undefined));
  const isRunPage = RUN_PAGES.includes(page);
  const present = (): Experiment =>
    experimentFor(page, settings.getState().experiment, settings.getState().view);

  const saveFactors = async (format: FactorsFormat): Promise<void> => {
    const { training } = settings.getState();
    const bytes =
      page === 'train'
        ? (await fullEngine.reply<TrainingState>({ training, exportFactors: format })).factors
        : built && (await ask(built, 'factors', { format }));
    download(`factors.${format}`, new Blob([bytes as Uint8Array<ArrayBuffer>]));
  };
  const hasFactors = page === 'train' || (isRunPage && built !== undefined);
  const items: MenuItem[] = [
    { label: 'Factors for NumPy (.npz)', disabled: !hasFactors, act: () => saveFactors('npz') },
    { label: 'Factors for MATLAB (.mat)', disabled: !hasFactors, act: () => saveFactors('mat') },
    {
      label: 'Experiment (.json)',
      disabled: !isRunPage,
      act: () =>
        download(
          'experiment.json',
          new Blob([writeExperimentFile(present(), heldFile)], { type: 'application/json' }),
        ),
    },
    {
      label: COPY_COMMAND_LABEL,
      disabled: !isRunPage && page !== 'train',
      act: () => copyText(commandFor(settings.getState())),
    },
    { label: 'Copy as code', disabled: !isRunPage, act: () => copyText(codeFor(present())) },
  ];
  return (
    <Menu label="Export" className="button quiet" items={ofPage ?? items}>
      Export
    </Menu>
  );
}
