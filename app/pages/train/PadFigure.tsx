import { range } from 'd3';
import { type ReactNode, useState } from 'react';
import { CLASSES, DIGIT_PIXELS } from '../../../src/core/networks/digits';
import type { LayersTypes } from '../../../src/core/tools/layers/tool';
import { Button } from '../../controls/Button';
import { DigitPad } from '../../plots/DigitPad';
import { Figure } from '../../plots/parts/Figure';
import { type UsedTool, useToolQuery } from '../../state/useTool';
import { layerStyle } from './NetworkControls';

const BLANK = Array<number>(DIGIT_PIXELS).fill(0);

export function PadFigure({ used: { open, run } }: { used: UsedTool<LayersTypes> }): ReactNode {
  const [image, setImage] = useState(BLANK);
  const { value: examples = [] } = useToolQuery(open, run, 'examples', {});
  // Each epoch asks anew.
  const { value = [] } = useToolQuery(
    open,
    run,
    'classify',
    image === BLANK ? undefined : { image },
    run?.report.progress?.label,
  );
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
      controls={<Button onClick={() => setImage(BLANK)}>Clear</Button>}
      caption="Fill the dotted square, as the training digits do. Networks that learned on noise expect it here too."
    >
      {(size) => <DigitPad {...size} {...{ image, examples, guesses }} onChange={setImage} />}
    </Figure>
  );
}
