import type { ReactNode } from 'react';
import { kernelSpecOf, settingText } from '../../src/core/experiment/experiment';
import { KERNELS } from '../../src/core/kernels/catalogue';
import { changeExperiment, useSettings } from '../state/settings';
import { Explained, Term } from '../text/Term';
import { Tex } from '../text/Tex';
import { KernelPicker } from './KernelPicker';
import { SettingSlider } from './SettingSlider';
import { linearScale, powerScale, Slider } from './Slider';

export function KernelControls(): ReactNode {
  const experiment = useSettings((settings) => settings.experiment);
  const { description, formula, parameters } = KERNELS[experiment.kernel];
  const { params } = kernelSpecOf(experiment);
  return (
    <section aria-labelledby="kernel-heading">
      <h2 id="kernel-heading">Kernel</h2>
      <KernelPicker
        value={experiment.kernel}
        onChange={(kernel) => changeExperiment({ kernel, params: {} })}
      />
      <div className="formula">
        {formula.map((line) => (
          <Tex key={line}>{line}</Tex>
        ))}
      </div>
      <p className="hint">{description}</p>
      {Object.entries(parameters).map(([name, { label, description: meaning, min, max, logarithmic }]) => (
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
        scale={powerScale(2, 4, 18)}
      />
    </section>
  );
}
