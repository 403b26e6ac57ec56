import { mean, range } from 'd3';
import type { ReactNode } from 'react';
import { TABLE_2 } from '../../../src/core/networks/papers-figures';
import {
  LAST_LAYER_TITLES,
  LAST_LAYERS,
  type LastLayer,
  RESNET_DEPTHS,
  RESNET_WIDTHS,
  USUAL_RESNET_PLAN as USUAL,
} from '../../../src/core/networks/plans';
import { resnetVerdict } from '../../../src/core/networks/scores';
import { formatSeconds } from '../../../src/core/units';
import type { ResnetProgress } from '../../../src/workers/network-studies';
import { Select } from '../../controls/Choice';
import { FileButton } from '../../controls/FileButton';
import { linearScale, Slider } from '../../controls/Slider';
import { ChartFigure } from '../../plots/ChartFigure';
import type { Point } from '../../plots/LineChart';
import type { SeriesStyle } from '../../plots/parts/Legend';
import { WhenVisible } from '../../plots/parts/WhenVisible';
import { useStartIfEmbedded } from '../../state/embedding';
import { useExperimentStore, useSettings, useView } from '../../state/experiment-store';
import { count } from '../../text/numbers';
import { DigitsChoice, layerStyle, pointWithBar, SeedsSlider, TrainButton } from './NetworkControls';
import { isSamePlan, useBatches, useResnetRun } from './network-runs';
import { ScoreTable } from './ScoreTable';

const MOST_POINTS = 60;

function styleOf(kind: LastLayer): SeriesStyle {
  return kind === 'none'
    ? { label: LAST_LAYER_TITLES.none, colour: 'var(--cg)', marker: 'triangle' }
    : layerStyle(kind);
}

/** One batch's loss is noisy, so each point is the mean of several. */
function lossCurve(losses: readonly number[], stepsPerEpoch: number): Point[] {
  const steps = Math.ceil(losses.length / MOST_POINTS);
  return range(steps, losses.length + 1, steps).map((end) => [
    end / stepsPerEpoch,
    mean(losses.slice(end - steps, end)) ?? NaN,
  ]);
}

function ResnetFigures({ progress, stale }: { progress: ResnetProgress; stale: boolean }): ReactNode {
  const { results, standings, stepsPerEpoch } = progress;
  return (
    <>
      <ChartFigure
        id="resnet-loss"
        title="The loss in training"
        stale={stale}
        chart={{
          x: { label: 'epochs', type: 'linear' },
          y: { label: 'cross-entropy', type: 'log' },
          series: results.map(({ kind, losses }) => ({
            ...styleOf(kind),
            marker: undefined,
            dash: { none: '6 3', dense: '2 3', 'bpbp-complex': undefined }[kind],
            points: lossCurve(losses, stepsPerEpoch),
          })),
        }}
        caption="The three networks of the latest seed start alike and see the same batches, so their curves wobble together. The rate falls fivefold after each quarter of the run."
      />
      <ChartFigure
        id="resnet-accuracy"
        title="Accuracy against size"
        stale={stale}
        placeholder="Appears after the first epoch."
        chart={
          standings.length > 0
            ? {
                x: { label: 'weights added', type: 'linear' },
                y: { label: 'right on test images, %', type: 'linear' },
                series: standings.map((own) => ({
                  ...styleOf(own.kind),
                  ...pointWithBar(own.parameters - standings[0].parameters, own),
                })),
              }
            : undefined
        }
        caption={
          standings.length > 0
            ? `${standings[0].accuracies.length > 1 ? 'A bar is one standard deviation. ' : ''}${resnetVerdict(standings)}`
            : 'Each network is scored at its best epoch on the validation images.'
        }
      />
    </>
  );
}

function BatchChoice(): ReactNode {
  const { files, choice } = useBatches();
  const choose = (chosen: readonly File[]): void =>
    useBatches.setState({ files: chosen, choice: choice + 1 });
  return files.length > 0 ? (
    <button type="button" className="button" onClick={() => choose([])}>
      Use the digits again
    </button>
  ) : (
    <FileButton accept=".bin" onFiles={choose}>
      Open CIFAR-10
    </FileButton>
  );
}

export function ResnetChapter(): ReactNode {
  const { changeView } = useExperimentStore();
  const run = useResnetRun();
  const { files, choice } = useBatches();
  const plan = {
    digits: useView('resnet-digits') ?? USUAL.digits,
    depth: useView('resnet-depth') ?? USUAL.depth,
    width: useView('resnet-width') ?? USUAL.width,
    epochs: useView('resnet-epochs') ?? USUAL.epochs,
    seeds: useView('resnet-seeds') ?? USUAL.seeds,
    seed: useSettings(({ training }) => training.seed),
    choice,
  };
  useStartIfEmbedded(/^resnet-/, () => run.train(plan));
  const sizeChoice = (label: string, name: 'depth' | 'width', values: number[], unit: string): ReactNode => (
    <Select
      label={label}
      value={String(plan[name])}
      options={values.map((value) => ({ value: String(value), label: `${value} ${unit}` }))}
      onChange={(value) => changeView({ [`resnet-${name}`]: Number(value) })}
    />
  );
  const rows = LAST_LAYERS.map((kind) => {
    const own = run.progress?.standings.find((one) => one.kind === kind);
    return {
      name: LAST_LAYER_TITLES[kind],
      accuracy: own,
      cells: own && [count(own.parameters), formatSeconds(own.epochSeconds)],
      papers: [TABLE_2[kind]],
    };
  });
  return (
    <>
      <div className="figure-controls">
        {files.length === 0 && (
          <DigitsChoice value={plan.digits} onChange={(digits) => changeView({ 'resnet-digits': digits })} />
        )}
        <BatchChoice />
        {sizeChoice('Depth', 'depth', RESNET_DEPTHS, 'layers')}
        {sizeChoice('Width', 'width', RESNET_WIDTHS, 'channels')}
      </div>
      <div className="figure-controls">
        <Slider
          inline
          name="resnet-epochs"
          label="epochs"
          value={plan.epochs}
          scale={linearScale(1, 100)}
          onChange={(epochs) => changeView({ 'resnet-epochs': epochs })}
        />
        <SeedsSlider
          name="resnet-seeds"
          value={plan.seeds}
          onChange={(seeds) => changeView({ 'resnet-seeds': seeds })}
        />
      </div>
      <TrainButton run={run} plan={plan} label="Train the ResNets">
        {files.length > 0
          ? `It will read ${files.map(({ name }) => name).join(', ')}.`
          : 'The smallest takes a minute or two. Twice the width is four times the work.'}
      </TrainButton>
      <WhenVisible className="pair">
        {run.progress && <ResnetFigures progress={run.progress} stale={!isSamePlan(run.plan, plan)} />}
        <ScoreTable
          id="resnets"
          label="The residual networks"
          heading="Before the classifier"
          ours={['All weights', 'An epoch']}
          papers={{ title: 'The paper’s Table 2', columns: ['ResNet18 on CIFAR-10'] }}
          rows={rows}
        />
        <p className="hint wide">
          This is a scaled experiment. The paper’s ResNet18 has 18 layers, 64 channels and 100 epochs of
          CIFAR-10, which would take days here. To try a part of that, open the .bin files of its binary
          version; they stay on your machine.
        </p>
      </WhenVisible>
    </>
  );
}
