import { range } from 'd3';
import { type ReactNode, useState } from 'react';
import {
  CLASSES,
  DIGIT_PIXELS,
  digitImage,
  type DigitVariant,
  PACKED_BYTES,
  splitDigits,
} from '../../../src/core/networks/digits';
import type { ImageRequest, LayerGuess } from '../../../src/core/networks/networks';
import type { LayerProgress } from '../../../src/workers/network-studies';
import { DigitPad } from '../../plots/DigitPad';
import { Figure } from '../../plots/parts/Figure';
import { useQuery } from '../../state/useQuery';
import { layerStyle } from './NetworkControls';
import { loadDigits, useLayerRun } from './network-runs';

const BLANK = Array<number>(DIGIT_PIXELS).fill(0);
const EXAMPLES = 10;

/** A few of the images that the networks learn from. */
async function examplesOf(variant: DigitVariant): Promise<Uint8ClampedArray[]> {
  const packed = await loadDigits();
  const { training } = splitDigits(packed.length / PACKED_BYTES);
  return Array.from(training.subarray(0, EXAMPLES), (index) => digitImage(packed, index, variant));
}

/** `status` is there so that each epoch asks anew. */
function classify({ networks, image }: ImageRequest & { status: string }): Promise<LayerGuess[]> {
  return useLayerRun.getState().engine.reply<LayerGuess[]>({ networks, image });
}

export function PadFigure({ progress: { networks, status } }: { progress: LayerProgress }): ReactNode {
  const [image, setImage] = useState(BLANK);
  const { value: examples = [] } = useQuery(examplesOf, networks.variant);
  const { value = [] } = useQuery(classify, image === BLANK ? undefined : { networks, image, status });
  const guesses =
    image === BLANK ? [] : value.map(({ kind, probabilities }) => ({ ...layerStyle(kind), probabilities }));
  return (
    <Figure
      id="pad"
      title="Draw a digit"
      height={320}
      data={() => [
        ['layer', ...range(CLASSES)],
        ...guesses.map(({ label, probabilities }) => [label, ...probabilities]),
      ]}
      controls={
        <button type="button" className="button" onClick={() => setImage(BLANK)}>
          Clear
        </button>
      }
      caption="Fill the dotted square, as the training digits do. Networks that learned on noise expect it here too."
    >
      {(size) => <DigitPad {...size} {...{ image, examples, guesses }} onChange={setImage} />}
    </Figure>
  );
}
