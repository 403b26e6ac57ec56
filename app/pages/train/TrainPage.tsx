import type { ReactNode } from 'react';
import { STEPS_PER_TICK } from '../../../src/core/learning/hyperband';
import type { TrainingSummary } from '../../../src/core/learning/trainer';
import { recurrenceIn, type Training } from '../../../src/core/learning/training';
import { formatSeconds } from '../../../src/core/units';
import { WhenVisible } from '../../plots/parts/WhenVisible';
import { Chapter, Contents } from '../../shell/Chapter';
import { Fact } from '../../shell/Fact';
import { Notice } from '../../shell/Notices';
import { PageIntro } from '../../shell/PageIntro';
import { RunNotices } from '../../shell/RunNotices';
import { ToolLayout } from '../../shell/ToolLayout';
import { openFile } from '../../state/opening';
import { count, percent, scientific } from '../../text/numbers';
import {
  LearnedFactorsFigure,
  LossFigure,
  MatchFigure,
  PermutationFigure,
  TwiddleFigure,
} from './ModelFigures';
import { NetworkChapter } from './NetworkChapter';
import { PlayControls } from './PlayControls';
import { ResnetChapter } from './ResnetChapter';
import { StabilityFigure } from './StabilityFigure';
import { TradeoffFigure } from './TradeoffFigure';
import { TrainControls } from './TrainControls';
import { SignalFigure, SpeedFigures } from './WorkFigures';
import { TRAIN, type Trainer, useIsFast, usePace, useTrainer } from './useTrainer';

const POLYNOMIALS = 'Polynomials from a recurrence';
const CHAPTERS = [
  'The search',
  'The nearest butterfly',
  'Inside the model',
  'Putting it to work',
  'A butterfly as a network layer',
  'A butterfly in a residual network',
];

function whyNotRecovered(
  training: Training,
  { rows, cols, parameters, relativeError, cleanError, columnError = 0 }: TrainingSummary,
): string {
  const { transform, matrix, depth, expansion, method, noise } = training;
  if (columnError > relativeError)
    return `The construction is unstable here. The largest entries may be right, but rounding leaves some columns off by ${percent(columnError)}. The next figure shows up to which N it holds.`;
  const missed = `Not recovered: the best model is off by ${percent(relativeError)}.`;
  if (cleanError !== undefined && cleanError < noise)
    return `The model is ${percent(relativeError)} from the noisy target, and only ${percent(cleanError)} from the clean one, which it never saw. It has too few numbers to fit the noise.`;
  if (method === 'nearest')
    return `The nearest butterfly that splitting finds is off by ${percent(relativeError)}. Larger blocks may come closer, and Adam also tries complex twiddles for a real target. Pieces of rank one cannot hold most kernels; the Factorize page gives each the rank that it needs.`;
  if (transform === 'randn' && !matrix)
    return `${missed} A random matrix has ${count(rows * cols)} independent numbers, and this model only ${count(parameters)}. No fast algorithm for it exists.`;
  if (recurrenceIn(training) && method !== 'constructed')
    return `${missed} The known fast algorithm for it is no single butterfly; see the constructed route.`;
  const holdsIt = depth === 2 && (transform === 'convolution' || (transform === 'toeplitz' && expansion > 1));
  if (holdsIt && !matrix && !noise)
    return `${missed} The target is in this class, but no trial found its way there. Try another seed, or the algebraic route.`;
  return `${missed} Either the target is not in this class${depth === 1 ? ', which more repeats would widen' : ''}, or no trial found its way there. The algebraic route does not depend on luck.`;
}

function TrainHeadline({ trainer: { found: state, stale } }: { trainer: Trainer }): ReactNode {
  const { summary, trials = [], leader = 0 } = state ?? {};
  const error = summary?.relativeError ?? trials.at(leader)?.errors.at(-1);
  const steps = STEPS_PER_TICK * trials.reduce((total, { errors }) => total + errors.length, 0);
  const diverged = trials.filter((trial) => trial.state === 'diverged').length;
  return (
    <dl className="headline opening" data-stale={stale} data-rmse={summary?.rmse} data-steps={steps}>
      <Fact name="Route" value={state?.method}>
        {state?.method === 'constructed' ? 'not learned' : summary && formatSeconds(summary.seconds)}
      </Fact>
      <Fact name="Relative error" value={error === undefined ? undefined : scientific(error)}>
        {summary &&
          (summary.columnError === undefined
            ? `RMSE ${scientific(summary.rmse)}`
            : `worst column ${scientific(summary.columnError)}`)}
      </Fact>
      <Fact name="Steps" value={state && count(steps)}>
        {trials.length > 0 && `in ${trials.length} trials${diverged ? `, ${diverged} diverged` : ''}`}
      </Fact>
      <Fact
        name={summary ? `Parameters of ${summary.realPart ? 'Re ' : ''}${summary.model}` : 'Parameters'}
        value={summary && count(summary.parameters)}
      >
        {summary && `for ${count(summary.rows * summary.cols)} entries`}
      </Fact>
    </dl>
  );
}

export function TrainPage(): ReactNode {
  const trainer = useTrainer();
  usePace(useIsFast());
  const { settings: training, change, found: state, stale, cutShort, final } = trainer;
  const summary = final?.summary;
  const onFile = (file: File): void =>
    openFile(file, { flag: 'matrix', label: 'Use as the target', take: (matrix) => change({ matrix }) });
  // Larger blocks and polynomial ones have no twiddles, and no fast product to time.
  const hasTwiddles = !state?.pictures || state.pictures.first !== undefined;
  return (
    <ToolLayout use={TRAIN} controls={<TrainControls {...{ training, change, onFile }} />} onFile={onFile}>
      <PageIntro title="Can gradient descent find the FFT?">
        Give it only a matrix and the shape of a butterfly, and watch it learn the numbers of a fast
        algorithm. The paper behind this page is by Dao, Gu, Eichhorn, Rudra and Ré (2019).
      </PageIntro>
      <RunNotices use={TRAIN} />
      {cutShort !== undefined && !stale && (
        <Notice tone="info">
          The search was stopped before its end. The figures show its best trial so far.
        </Notice>
      )}
      <TrainHeadline trainer={trainer} />
      <MatchFigure trainer={trainer} controls={<PlayControls trainer={trainer} />} />
      {summary && !summary.recovered && <Notice tone="warning">{whyNotRecovered(training, summary)}</Notice>}
      <Contents titles={recurrenceIn(training) ? [POLYNOMIALS, ...CHAPTERS] : CHAPTERS} />
      {recurrenceIn(training) && (
        <Chapter
          title={POLYNOMIALS}
          lead="No butterfly is known for them. But any three-term recurrence splits into log N factors that multiply by polynomials, which the constructed route writes down."
        >
          <WhenVisible>
            <StabilityFigure trainer={trainer} />
          </WhenVisible>
        </Chapter>
      )}
      <Chapter
        title="The search"
        lead={
          summary?.steps === 0
            ? 'This route needed no search. Choose Adam to watch one.'
            : 'Gradient descent gets lost from most starts, so it tries many and keeps the promising ones.'
        }
      >
        <WhenVisible>
          <LossFigure trainer={trainer} />
        </WhenVisible>
      </Chapter>
      <Chapter
        title="The nearest butterfly"
        lead="Few matrices are butterflies exactly. Small SVDs find a near one, and larger blocks trade numbers for error."
      >
        <WhenVisible>
          <TradeoffFigure trainer={trainer} />
        </WhenVisible>
      </Chapter>
      <Chapter
        title="Inside the model"
        lead="A permutation and then log N sparse factors: the shape of the FFT, with every number left open."
      >
        <WhenVisible>
          <LearnedFactorsFigure trainer={trainer} />
        </WhenVisible>
        {hasTwiddles && (
          <WhenVisible className="pair">
            <TwiddleFigure trainer={trainer} />
            <PermutationFigure trainer={trainer} />
          </WhenVisible>
        )}
      </Chapter>
      <Chapter
        title="Putting it to work"
        lead="Whatever was learned, the factors are a fast algorithm for it."
      >
        <WhenVisible className={hasTwiddles ? 'pair' : undefined}>
          <SignalFigure trainer={trainer} />
          {hasTwiddles && <SpeedFigures trainer={trainer} />}
        </WhenVisible>
      </Chapter>
      <Chapter
        title="A butterfly as a network layer"
        lead="Swap the million weights of a dense hidden layer for a few thousand in a fast structure, and see how many digits the network still gets right."
      >
        <NetworkChapter />
      </Chapter>
      <Chapter
        title="A butterfly in a residual network"
        lead="A ResNet is a stack of convolutions that ends in a small classifier. Does one more layer before that classifier help, and can a butterfly be that layer?"
      >
        <ResnetChapter />
      </Chapter>
    </ToolLayout>
  );
}
