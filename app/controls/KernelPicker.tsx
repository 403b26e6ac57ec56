import type { ReactNode } from 'react';
import { DEFAULTS, kernelSpecOf } from '../../src/core/experiment/experiment';
import { KERNELS } from '../../src/core/kernels/catalogue';
import { ShadedImage } from '../plots/parts/ShadedImage';
import { usePainting } from '../state/answers';

const THUMBNAIL_SIZE = 48;

function Thumbnail({ kernel }: { kernel: string }): ReactNode {
  const { value } = usePainting('kernel', {
    spec: kernelSpecOf({ ...DEFAULTS, kernel, n: THUMBNAIL_SIZE }),
    pixels: THUMBNAIL_SIZE,
  });
  return (
    <svg viewBox="0 0 48 48" aria-hidden="true">
      {value && <ShadedImage picture={value} x={0} y={0} width={48} height={48} />}
    </svg>
  );
}

export function KernelPicker({
  value,
  onChange,
}: {
  value: string;
  onChange: (kernel: string) => void;
}): ReactNode {
  return (
    <div className="kernel-picker" role="radiogroup" aria-label="Kernel">
      {Object.entries(KERNELS).map(([id, { title }]) => (
        <label key={id} title={title}>
          <input type="radio" name="kernel" value={id} checked={id === value} onChange={() => onChange(id)} />
          <Thumbnail kernel={id} />
          <span>{id}</span>
        </label>
      ))}
    </div>
  );
}
