import type { ReactNode } from 'react';
import { describeFile } from '../../../src/core/kernels/files';
import type { VelocityPanel } from '../../../src/core/seismic/panel';
import { type SeismicSettings, shapeOf } from '../../../src/core/seismic/settings';
import { tool } from '../../../src/core/tools/seismic/tool';
import { Button } from '../../controls/Button';
import { FileButton } from '../../controls/FileButton';
import { FileChip } from '../../controls/FileChip';
import { Section } from '../../controls/Section';
import { controlsOf } from '../../controls/setting-controls';
import { linearScale, powerScale, type SliderScale } from '../../controls/Slider';

interface SeismicControlsProps {
  readonly values: SeismicSettings;
  readonly found?: VelocityPanel;
  readonly change: (changes: Partial<SeismicSettings>) => void;
  readonly onFile: (file: File) => void;
  readonly onRemove: () => void;
}

const Setting = controlsOf(tool);
const rounded = (value: number): number => Number(value.toPrecision(3));

/** From a fiftieth of the most to all of it. */
function upTo(most: number): SliderScale {
  return {
    track: [0.02, 1, 0.01],
    toPosition: (value) => value / most,
    toValue: (share) => rounded(share * most),
  };
}

/** From a thirtieth to ten times the slowness that crosses the record over the spread. */
function slownessScale({ gather, dt }: VelocityPanel): SliderScale {
  const across = Math.log10((gather.length * dt) / (gather.count * gather.step));
  return powerScale(10, across - 1.5, across + 1, 0.02);
}

export function SeismicControls({
  values,
  found,
  change,
  onFile,
  onRemove,
}: SeismicControlsProps): ReactNode {
  const { gather, transpose, dx = 1, events } = values;
  const spread = gather ? dx * shapeOf(values).traces : 0;
  return (
    <>
      <Section title="Gather" changes="gather">
        {gather ? (
          <>
            <FileChip removal="Back to the made gather" onRemove={onRemove}>
              {describeFile(gather).name}
            </FileChip>
            <div className="checks">
              <label>
                <input
                  type="checkbox"
                  checked={transpose}
                  onChange={({ target }) => change({ transpose: target.checked })}
                />
                Transpose: each row is a trace
              </label>
            </div>
            <Setting.Slider
              field="dt"
              label="Time between samples"
              usual={values.dt}
              scale={powerScale(10, -4, 0, 0.1)}
            />
            <Setting.Slider
              field="dx"
              label="Distance between traces"
              usual={values.dx}
              scale={powerScale(10, -3, 2, 0.1)}
            />
            <Setting.Slider
              field="firstOffset"
              label="Offset of the first trace"
              usual={0}
              scale={linearScale(-spread, spread, dx)}
            />
          </>
        ) : (
          <>
            <p className="hint">
              It is made from the events that you place: wavelets of 10 Hz, over 4 s and 5 km.
            </p>
            <Setting.Slider field="size" label="Samples, and traces" scale={linearScale(250, 2000, 50)} />
            <Button look="link" onClick={() => change({ events: events === 'none' ? undefined : 'none' })}>
              {events === 'none' ? 'Bring back the first events' : 'Remove all events'}
            </Button>
          </>
        )}
        <FileButton onFile={onFile}>Open a gather…</FileButton>
        <p className="hint">Or drop one: an array with a row for each time and a column for each trace.</p>
      </Section>
      <Section title="Panel" changes="panel">
        <Setting.Slider field="tol" label="Tolerance" scale={powerScale(10, -3, -1, 0.1)} />
        {found && (
          <>
            <Setting.Slider
              field="maxSlowness"
              label="Largest slowness"
              usual={rounded(found.panel.count * found.panel.step)}
              scale={slownessScale(found)}
            />
            <Setting.Slider
              field="maxFrequency"
              label="Highest frequency"
              usual={rounded(found.maxFrequency)}
              scale={upTo(0.5 / found.dt)}
            />
          </>
        )}
        <Setting.Reset fields={['maxSlowness', 'maxFrequency']}>Let the gather choose them</Setting.Reset>
      </Section>
    </>
  );
}
