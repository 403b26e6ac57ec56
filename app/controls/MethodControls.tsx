import type { ReactNode } from 'react';
import { chooseMethod, methodFor } from '../../src/core/experiment/auto';
import type { Experiment } from '../../src/core/experiment/experiment';
import { METHOD_IDS, METHODS, whyUnsuitable } from '../../src/core/experiment/methods';
import { useDesk, useSettings } from '../state/desk';
import { Term } from '../text/Term';
import { Segmented, Select } from './Choice';
import { SettingSlider } from './SettingSlider';
import { linearScale, powerScale } from './Slider';

export const TOLERANCE_SCALE = powerScale(10, -12, -1);
const USUAL = { order: 10, rank: 8 };

/** The settings for a method, with a fixed rank or order carried over as whichever that method takes. */
export function withMethod(experiment: Experiment, method: Experiment['method']): Partial<Experiment> {
  const fixes = METHODS[methodFor({ ...experiment, method })].fixes;
  const isFixed = (experiment.rank ?? experiment.order) !== undefined;
  return {
    method,
    rank: undefined,
    order: undefined,
    ...(isFixed && { [fixes]: experiment[fixes] ?? USUAL[fixes] }),
  };
}

export function MethodControls(): ReactNode {
  const { changeExperiment } = useDesk();
  const experiment = useSettings((settings) => settings.experiment);
  const { method, kernel, tol, order, rank } = experiment;
  const choice = chooseMethod(experiment);
  const { fixes, description } = METHODS[choice.method];
  const methods = METHOD_IDS.map((id) => {
    const detail = whyUnsuitable(id, kernel);
    return {
      value: id,
      label:
        METHODS[id].title +
        (detail
          ? ` (needs ${id === 'mibf' ? '2D or 3D' : METHODS[id].needs === 'phase' ? 'a phase' : 'entries'})`
          : ''),
      detail,
      disabled: detail !== undefined,
    };
  });
  return (
    <section aria-labelledby="method-heading">
      <h2 id="method-heading">Factorization</h2>
      <Select
        label="Method"
        value={method}
        options={[{ value: 'auto', label: 'Automatic' }, ...methods]}
        onChange={(value) => changeExperiment(withMethod(experiment, value))}
      />
      <p className="hint">
        {choice.reason ? `Picks ${choice.method}, because ${choice.reason}.` : description}
      </p>
      <Segmented
        label="What to fix"
        value={(order ?? rank) ? 'fixed' : 'tol'}
        options={[
          { value: 'tol', label: 'Tolerance' },
          { value: 'fixed', label: `Fixed ${fixes}` },
        ]}
        onChange={(value) =>
          changeExperiment({
            order: undefined,
            rank: undefined,
            ...(value === 'fixed' && { [fixes]: USUAL[fixes] }),
          })
        }
      />
      {order ? (
        <SettingSlider field="order" label="Chebyshev nodes" value={order} scale={linearScale(2, 20)} />
      ) : rank ? (
        <SettingSlider
          field="rank"
          label={<Term id="rank">Rank</Term>}
          value={rank}
          scale={linearScale(1, 20)}
        />
      ) : (
        <SettingSlider
          field="tol"
          label={<Term id="error">Error asked</Term>}
          value={tol}
          scale={TOLERANCE_SCALE}
        />
      )}
    </section>
  );
}
