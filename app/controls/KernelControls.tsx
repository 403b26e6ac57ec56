import type { ReactNode } from 'react';
import { methodFor } from '../../src/core/experiment/auto';
import {
  DEFAULTS,
  type Experiment,
  kernelSpecOf,
  THREE_DIMENSIONAL,
  USUAL_SIDES,
} from '../../src/core/experiment/experiment';
import { settingText } from '../../src/core/experiment/fields';
import { whyUnsuitable } from '../../src/core/experiment/methods';
import { dimensionOf, KERNELS } from '../../src/core/kernels/catalogue';
import { useDesk, useSettings } from '../state/desk';
import { count } from '../text/numbers';
import { Explained, Term } from '../text/Term';
import { Tex } from '../text/Tex';
import { Segmented } from './Choice';
import { KernelPicker } from './KernelPicker';
import { withMethod } from './MethodControls';
import { SettingSlider } from './SettingSlider';
import { linearScale, powerScale, Slider } from './Slider';

/** A method that cannot serve the new kernel gives way to `auto`. */
export function withKernel(experiment: Experiment, kernel: string): Partial<Experiment> {
  const isSuitable = !whyUnsuitable(methodFor({ ...experiment, kernel }), kernel);
  const method = isSuitable ? experiment.method : 'auto';
  const rank = experiment.rank ?? experiment.order;
  const dimension = dimensionOf(kernel);
  const { until, preconditioner } = dimension > 2 ? THREE_DIMENSIONAL : DEFAULTS;
  return {
    kernel,
    params: {},
    ...(dimension !== dimensionOf(experiment.kernel) && {
      n: USUAL_SIDES[dimension - 1],
      until,
      preconditioner,
    }),
    ...(isSuitable ? withMethod({ ...experiment, kernel }, method) : { method, order: undefined, rank }),
  };
}

/** The size slider's last exponent of 2, by dimension. */
const LARGEST_POWERS = [20, 9, 6];

/** `offered` are the kernels to choose from; by default those of a line, or those of the plane and of space. */
export function KernelControls({ offered }: { offered?: readonly string[] }): ReactNode {
  const { changeExperiment } = useDesk();
  const experiment = useSettings((settings) => settings.experiment);
  const { description, formula, parameters } = KERNELS[experiment.kernel];
  const { params } = kernelSpecOf(experiment);
  const dimension = dimensionOf(experiment.kernel);
  return (
    <section aria-labelledby="kernel-heading">
      <h2 id="kernel-heading">Kernel</h2>
      {!offered && (
        <Segmented
          label="Dimension"
          value={dimension > 1 ? 'ellipse2d' : 'fio'}
          options={[
            { value: 'fio', label: '1D' },
            { value: 'ellipse2d', label: '2D and 3D' },
          ]}
          onChange={(kernel) => changeExperiment(withKernel(experiment, kernel))}
        />
      )}
      <KernelPicker
        offered={offered ?? Object.keys(KERNELS).filter((id) => dimensionOf(id) > 1 === dimension > 1)}
        value={experiment.kernel}
        onChange={(kernel) => changeExperiment(withKernel(experiment, kernel))}
      />
      <div className="formula">
        {formula.map((line) => (
          <Tex key={line}>{line}</Tex>
        ))}
      </div>
      <p className="hint">{description}</p>
      {Object.entries(parameters)
        .filter(([, { dragged }]) => !dragged)
        .map(([name, { label, description: meaning, min, max, logarithmic }]) => (
          <Slider
            key={name}
            name={name}
            label={<Explained meaning={meaning}>{label}</Explained>}
            value={params[name]}
            scale={
              logarithmic
                ? powerScale(10, Math.log10(min), Math.log10(max), 0.05)
                : linearScale(min, max, (max - min) / 100)
            }
            format={settingText}
            onChange={(value) => changeExperiment({ params: { ...experiment.params, [name]: value } })}
          />
        ))}
      <SettingSlider
        field="n"
        label={
          dimension > 1 ? (
            <>
              Side <Term id="n" />, N = {count(experiment.n ** dimension)}
            </>
          ) : (
            <>
              Size <Term id="N" />
            </>
          )
        }
        value={experiment.n}
        scale={powerScale(2, 4, LARGEST_POWERS[dimension - 1])}
      />
    </section>
  );
}
