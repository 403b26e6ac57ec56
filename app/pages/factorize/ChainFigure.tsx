import type { ReactNode } from 'react';
import { methodFor } from '../../../src/core/experiment/auto';
import type { ChainStep } from '../../../src/core/experiment/report';
import { STAGE_TITLES } from '../../../src/core/experiment/stages';
import type { Rows } from '../../../src/core/formats/csv';
import { blockCount, entryCount } from '../../../src/core/linalg/layout';
import { Stepper } from '../../controls/Stepper';
import { FactorChain, linkName } from '../../plots/FactorChain';
import { wholeOf } from '../../plots/parts/coverage';
import { Figure } from '../../plots/parts/Figure';
import { clamp } from '../../plots/parts/geometry';
import { useShownRun } from '../../state/runs';
import { changeView, useSettings } from '../../state/settings';
import { count } from '../../text/numbers';
import { Term } from '../../text/Term';

function rowsOf({ links }: ChainStep): Rows {
  return [
    ['factor', 'rows', 'columns', 'blocks', 'entries'],
    ...links.map((link) => [
      linkName(link),
      wholeOf(link).rows,
      wholeOf(link).cols,
      blockCount(link.layout),
      entryCount(link.layout),
    ]),
  ];
}

export function ChainFigure(): ReactNode {
  const { run, stale } = useShownRun('steps');
  const isMatrixFree = useSettings(({ experiment }) => methodFor(experiment) === 'matrix-free');
  const steps = run?.report.steps ?? [];
  const asked = useSettings(({ view }) => view.step);
  const index = Math.min(asked ?? Infinity, steps.length - 1);
  // Shrinking shows only on a fixed scale. At rest, the finished chain gets all the room.
  const sharingScale = asked === undefined && run?.state !== 'running' ? steps.slice(-1) : steps;
  const step = steps.at(index);
  return (
    <Figure
      id="factors"
      title="The chain of factors"
      stale={stale}
      height={(width) => clamp(0.34 * width, 210, 480)}
      data={() => (step ? rowsOf(step) : [])}
      placeholder={
        isMatrixFree
          ? 'This method stores no factors, and at this size they are too many to draw.'
          : undefined
      }
      controls={
        step && (
          <>
            <Stepper
              name="step"
              value={index}
              last={steps.length - 1}
              onChange={(to) => changeView({ step: to })}
            />
            <p className="step-label">
              <b>{STAGE_TITLES[step.stage]}.</b> {step.label}.{' '}
              <span data-total-entries="">
                {count(step.links.reduce((total, { layout }) => total + entryCount(layout), 0))}
              </span>{' '}
              entries
            </p>
          </>
        )
      }
      caption={
        <>
          <Term id="K" /> and its factors to one scale; only the coloured blocks are stored. Press play to
          replay the construction and watch the blocks shrink.
        </>
      }
    >
      {step &&
        ((size) => (
          <FactorChain {...size} links={step.links} states={sharingScale.map(({ links }) => links)} />
        ))}
    </Figure>
  );
}
