import { useMemo, type ReactNode } from 'react';
import { dimensionOf, KERNELS } from '../../src/core/kernels/catalogue';
import { kernelSpecOf } from '../../src/core/kernels/problem';
import { realShades, type Shades, sliceOf } from '../../src/core/pictures/shades';
import { DEFAULTS, USUAL_SIDES } from '../../src/core/settings/experiment';
import { ShadedImage } from '../plots/parts/ShadedImage';
import { useRuns } from '../state/experiment-store';
import { usePicture } from '../state/worker-queries';

/** An operator on images shows what it makes of a few dots. Any other shows its entries. */
function useThumbnail(kernel: string): Shades | undefined {
  const dimension = dimensionOf({ kernel });
  const { wavefront } = KERNELS[kernel];
  const spec = kernelSpecOf({
    ...DEFAULTS,
    kernel,
    n: wavefront ? USUAL_SIDES[dimension - 1] : dimension > 1 ? 8 : 48,
  });
  // These take a product each, so they wait for the page's own pictures.
  const isBusy = useRuns(({ current }) => current?.state === 'running');
  const data = usePicture('scene', !isBusy && wavefront ? { spec, image: 'dots' } : undefined).value?.data;
  const entries = usePicture('kernel', wavefront ? undefined : { spec, pixels: 64 }).value;
  return useMemo(
    () => (data ? realShades(sliceOf(data, spec.n, spec.n >> 1)) : entries),
    [data, entries, spec.n],
  );
}

function Thumbnail({ kernel }: { kernel: string }): ReactNode {
  const value = useThumbnail(kernel);
  return (
    <svg viewBox="0 0 48 48" aria-hidden="true">
      {value && <ShadedImage picture={value} x={0} y={0} width={48} height={48} />}
    </svg>
  );
}

export function KernelPicker({
  value,
  offered,
  onChange,
}: {
  value: string;
  offered: readonly string[];
  onChange: (kernel: string) => void;
}): ReactNode {
  return (
    <div className="kernel-picker" role="radiogroup" aria-label="Kernel">
      {offered.map((id) => (
        <label key={id} title={KERNELS[id].title}>
          <input type="radio" name="kernel" value={id} checked={id === value} onChange={() => onChange(id)} />
          <Thumbnail kernel={id} />
          <span>{id}</span>
        </label>
      ))}
    </div>
  );
}
