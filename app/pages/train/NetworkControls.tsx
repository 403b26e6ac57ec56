// What the two chapters on networks share.
import {
  HIDDEN_LAYER_IDS,
  type HiddenLayerId,
  LAYER_TITLES,
  MAX_SEEDS,
} from '../../../src/core/networks/plans';
import type { Accuracy } from '../../../src/core/networks/scores';
import type { AnyFinding, Tool } from '../../../src/core/tools/tool';
import { tool as train } from '../../../src/core/tools/train/tool';
import { linearScale } from '../../controls/Slider';
import type { Series } from '../../plots/LineChart';
import type { SeriesStyle } from '../../plots/parts/Legend';
import { MARKER_NAMES } from '../../plots/parts/markers';
import { readingOf, type ToolUse } from '../../state/tool-use';
import { Explained } from '../../text/Term';

const COLOURS = ['dense', 'inverse', 'banded', 'ink', 'block-jacobi', 'jacobi', 'circulant', 'cg'];

export function layerStyle(kind: HiddenLayerId): SeriesStyle {
  const k = HIDDEN_LAYER_IDS.indexOf(kind);
  return { label: LAYER_TITLES[kind], colour: `var(--${COLOURS[k]})`, marker: MARKER_NAMES[k] };
}

/** The mean over the seeds, with a bar of one standard deviation to either side. */
export function pointWithBar(x: number, { mean, deviation }: Accuracy): Omit<Series, 'label' | 'colour'> {
  return {
    scattered: true,
    points: [[x, mean]],
    band: deviation === undefined ? undefined : [[mean - deviation, mean + deviation]],
  };
}

export const DIGIT_LABELS = { plain: 'Plain', rotated: 'Rotated', noisy: 'Noisy' };

export const SEEDS_SLIDER = {
  inline: true,
  label: (
    <Explained meaning="Each seed gives other first weights and another order of the images. Several give error bars.">
      seeds
    </Explained>
  ),
  scale: linearScale(1, MAX_SEEDS),
};

/** The networks wait for their button, and take the page's seed unless they have one. An embedded one of their `figures` has no button. */
export function networkUse<T extends AnyFinding & { settings: { seed: number } }>(
  tool: Tool<T>,
  figures: RegExp,
): ToolUse<T> {
  return {
    tool,
    settingsFor: (given, route) => ({ ...given, seed: given.seed || readingOf(train, route).settings.seed }),
    patience: (_, { view }) => (figures.test(view.figure ?? '') ? Infinity : 0),
  };
}
