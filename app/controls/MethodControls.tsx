import type { ReactNode } from 'react';
import { METHODS, type MethodId } from '../../src/core/experiment/methods';
import { changeExperiment, useSettings } from '../state/settings';
import { Term } from '../text/Term';
import { Segmented, Select } from './Choice';
import { SettingSlider } from './SettingSlider';
import { linearScale, powerScale } from './Slider';

export const TOLERANCE_SCALE = powerScale(10, -12, -1);
const USUAL_ORDER = 10;

export function MethodControls(): ReactNode {
  const { method, tol, order } = useSettings((settings) => settings.experiment);
  const methods = (Object.keys(METHODS) as MethodId[]).map((id) => ({ value: id, label: METHODS[id].title }));
  return (
    <section aria-labelledby="method-heading">
      <h2 id="method-heading">Factorization</h2>
      <Select
        label="Method"
        value={method}
        options={[{ value: 'auto', label: 'Automatic' }, ...methods]}
        onChange={(value) => changeExperiment({ method: value })}
      />
      <Segmented
        label="What to fix"
        value={order ? 'order' : 'tol'}
        options={[
          { value: 'tol', label: 'Tolerance' },
          { value: 'order', label: 'Fixed order' },
        ]}
        onChange={(value) => changeExperiment({ order: value === 'order' ? USUAL_ORDER : undefined })}
      />
      {order ? (
        <SettingSlider field="order" label="Chebyshev nodes" value={order} scale={linearScale(2, 20)} />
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
