import type { ReactNode } from 'react';
import { methodFor } from '../../src/core/experiment/auto';
import { type Experiment, kernelSpecOf, settingText } from '../../src/core/experiment/experiment';
import { whyUnsuitable } from '../../src/core/experiment/methods';
import { KERNELS } from '../../src/core/kernels/catalogue';
import { useDesk, useSettings } from '../state/desk';
import { Explained, Term } from '../text/Term';
import { Tex } from '../text/Tex';
import { KernelPicker } from './KernelPicker';
import { withMethod } from './MethodControls';
import { SettingSlider } from './SettingSlider';
import { linearScale, powerScale, Slider } from './Slider';

/** A method that cannot serve the new kernel gives way to `auto`. */
export function withKernel(experiment: Experiment, kernel: string): Partial<Experiment> {
  const isSuitable = !whyUnsuitable(methodFor({ ...experiment, kernel }), kernel);
  const method = isSuitable ? experiment.method : 'auto';
  const rank = experiment.rank ?? experiment.order;
  return {
    kernel,
    params: {},
    ...(isSuitable ? withMethod({ ...experiment, kernel }, method) : { method, order: undefined, rank }),
  };
}

export function KernelControls(): ReactNode {
  const { changeExperiment } = useDesk();
  const experiment = useSettings((settings) => settings.experiment);
  const { description, formula, parameters } = KERNELS[experiment.kernel];
  const { params } = kernelSpecOf(experiment);
  return (
    <section aria-labelledby="kernel-heading">
      <h2 id="kernel-heading">Kernel</h2>
      <KernelPicker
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
          <>
            Size <Term id="N" />
          </>
        }
        value={experiment.n}
        scale={powerScale(2, 4, 20)}
      />
    </section>
  );
}
