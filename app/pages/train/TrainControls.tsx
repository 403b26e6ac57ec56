import type { ReactNode } from 'react';
import { MIN_SIZE } from '../../../src/core/settings/fields';
import { LINE_KERNELS } from '../../../src/core/kernels/catalogue';
import { blockSizesFor } from '../../../src/core/learning/model';
import { FAMILIES, mistakeInRecurrence } from '../../../src/core/learning/recurrence';
import { TRANSFORM_IDS, TRANSFORMS, type TransformId } from '../../../src/core/learning/targets';
import { targetShape, targetTitle, USUAL_TRAINING, type Training } from '../../../src/core/learning/training';
import { Segmented, Select, type Option } from '../../controls/Choice';
import { FileButton } from '../../controls/FileButton';
import { FormulaInput } from '../../controls/FormulaInput';
import { linearScale, powerScale, Slider } from '../../controls/Slider';
import { Explained, Term } from '../../text/Term';
import { Tex } from '../../text/Tex';

const ROUTES: Record<Training['method'], readonly [label: string, description: string]> = {
  adam: ['Adam', 'Gradient descent on the twiddles and on a blurred permutation, from many starts.'],
  algebraic: [
    'Algebraic',
    'Reads the factors off the entries, exactly or not at all. It is not told which transform it has.',
  ],
  nearest: [
    'Nearest',
    'Finds a permutation, and splits the matrix by small SVDs. It needs no luck, and no exact fit.',
  ],
  auto: [
    'Automatic',
    'Algebraic if that is exact. Otherwise Adam, from the nearest butterfly and from random starts.',
  ],
  constructed: ['Constructed', 'Not learned: the factors that the paper’s appendix writes down.'],
};

const capitalized = <Value extends string>(...values: Value[]): Option<Value>[] =>
  values.map((value) => ({ value, label: value[0].toUpperCase() + value.slice(1) }));

/** The class that is known to hold a target. It is set in the open, and can be changed. */
function classFor(transform: string): Pick<Training, 'depth' | 'expansion'> {
  return {
    depth: transform === 'convolution' || transform === 'toeplitz' ? 2 : 1,
    expansion: transform === 'toeplitz' ? 2 : 1,
  };
}

interface Props {
  readonly training: Training;
  readonly change: (changes: Partial<Training>) => void;
}

function RecurrenceControls({ training: { recurrence, n }, change }: Props): ReactNode {
  const families = Object.entries(FAMILIES).map(([label, value]) => ({ label, value }));
  const isTyped = families.every(({ value }) => value !== recurrence);
  return (
    <>
      <Select
        label="Family"
        value={recurrence}
        options={isTyped ? [...families, { label: 'Your own', value: recurrence }] : families}
        onChange={(value) => change({ recurrence: value })}
      />
      <FormulaInput
        name="recurrence"
        label={
          <Explained meaning="The polynomial of degree k, from p1 and p2, the two before it. The first is 1, and n is the size.">
            <Tex>p_k(x) =</Tex>
          </Explained>
        }
        value={recurrence}
        mistakeIn={(formula) => mistakeInRecurrence(formula, n)}
        onChange={(value) => change({ recurrence: value })}
      />
    </>
  );
}

export function TrainControls({
  training,
  change,
  onFile,
}: Props & { onFile: (file: File) => void }): ReactNode {
  const { transform, kernel, matrix, n, method, depth, expansion, numbers, twiddles, logits, seed } =
    training;
  const blocks = blockSizesFor(targetShape(training));
  const chooseTarget = (value: string): void =>
    change({
      matrix: undefined,
      ...classFor(value),
      ...(value.startsWith('kernel:')
        ? { transform: 'kernel', kernel: value.slice(7), params: {}, n: Math.max(n, MIN_SIZE) }
        : { transform: value as TransformId, kernel: USUAL_TRAINING.kernel, params: {} }),
    });
  return (
    <>
      <section aria-labelledby="target-heading">
        <h2 id="target-heading">Target</h2>
        <Select
          label="Matrix"
          value={matrix ?? (transform === 'kernel' ? `kernel:${kernel}` : transform)}
          options={[
            ...TRANSFORM_IDS.map((value) => ({ value, label: TRANSFORMS[value].title })),
            ...LINE_KERNELS.map((id) => ({ value: `kernel:${id}`, label: `Kernel ${id}` })),
            ...(matrix ? [{ value: matrix, label: targetTitle(training) }] : []),
          ]}
          onChange={chooseTarget}
        />
        {!matrix && (
          <div className="formula">
            <Tex>
              {transform === 'kernel' ? 'T = K/\\sqrt N' : `T_{kj} \\propto ${TRANSFORMS[transform].formula}`}
            </Tex>
          </div>
        )}
        {!matrix && transform === 'polynomials' && <RecurrenceControls {...{ training, change }} />}
        {!matrix && (
          <Slider
            name="n"
            label={
              <>
                Size <Term id="N" />
              </>
            }
            value={n}
            scale={powerScale(2, 2, 10)}
            onChange={(value) => change({ n: Math.round(value) })}
          />
        )}
        <Slider
          name="noise"
          label={
            <Explained meaning="White noise added to the target, as a share of its norm.">Noise</Explained>
          }
          value={training.noise}
          scale={linearScale(0, 0.2, 0.01)}
          onChange={(noise) => change({ noise })}
        />
        <FileButton onFile={onFile}>Open your own matrix</FileButton>
      </section>
      <section aria-labelledby="route-heading">
        <h2 id="route-heading">Route</h2>
        <Select
          label="Route"
          value={method}
          options={(Object.keys(ROUTES) as Training['method'][]).map((value) => ({
            value,
            label: ROUTES[value][0],
          }))}
          onChange={(value) => change({ method: value })}
        />
        <p className="hint">{ROUTES[method][1]}</p>
        {method === 'nearest' && (
          <Select
            label="Blocks"
            value={String(training.block)}
            options={blocks.map((block) => ({
              value: String(block),
              label: `${block} × ${block}${block === blocks.at(-1) ? ', Monarch' : ''}`,
            }))}
            onChange={(value) => change({ block: Number(value) })}
          />
        )}
      </section>
      {(method === 'adam' || method === 'auto') && (
        <section aria-labelledby="model-heading">
          <h2 id="model-heading">Model for Adam</h2>
          <Slider
            name="depth"
            label={
              <Explained meaning="How many times a butterfly and a permutation are repeated. Convolutions need two.">
                Repeats of BP
              </Explained>
            }
            value={depth}
            scale={linearScale(1, 4)}
            onChange={(value) => change({ depth: value })}
          />
          <Slider
            name="expansion"
            label={
              <Explained meaning="The factors are this many times larger than the target, which is their top left corner. Toeplitz matrices need two.">
                Expansion
              </Explained>
            }
            value={expansion}
            scale={powerScale(2, 0, 2)}
            onChange={(value) => change({ expansion: Math.round(value) })}
          />
          <Segmented
            label="Numbers"
            value={numbers}
            options={capitalized('complex', 'real')}
            onChange={(value) => change({ numbers: value })}
          />
          <Segmented
            label="Twiddles"
            value={twiddles}
            options={[
              { value: 'tied', label: 'Tied twiddles' },
              { value: 'untied', label: 'Untied' },
            ]}
            onChange={(value) => change({ twiddles: value })}
          />
          <Segmented
            label="Logits"
            value={logits}
            options={[
              { value: 'shared', label: 'Shared logits' },
              { value: 'separate', label: 'Separate' },
            ]}
            onChange={(value) => change({ logits: value })}
          />
          <Slider
            name="seed"
            label="Seed"
            value={seed}
            scale={linearScale(0, 20)}
            onChange={(value) => change({ seed: value })}
          />
        </section>
      )}
    </>
  );
}
