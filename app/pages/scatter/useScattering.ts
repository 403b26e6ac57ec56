// The page's settings, and the answer to them.
import { use } from 'react';
import { isCurveList } from '../../../src/core/kernels/named-curves';
import type { Scattered, ScatterRequest } from '../../../src/core/scattering/scatterer';
import { SCATTER_FIELDS, SHOWN_FIELDS } from '../../../src/core/scattering/settings';
import { choice, CURVE, text, type ValuesOf } from '../../../src/core/settings/fields';
import { VisibleContext } from '../../plots/parts/WhenVisible';
import { type OwnSettings, useOwnSettings } from '../../state/own-settings';
import { useDraftedJob } from '../../state/useDraftedJob';
import type { JobState } from '../../state/useJob';
import { memoryLimit } from '../../state/workers';

/** An empty view, to draw in. */
export const BLANK = 'none';

export const PAGE_FIELDS = {
  ...SCATTER_FIELDS,
  curve: text(CURVE.flag, CURVE.help, CURVE.allowed, (curve) => curve === BLANK || isCurveList(curve)),
  show: choice('show', 'which field is drawn', SHOWN_FIELDS),
  look: choice('look', 'how it is drawn', ['wave', 'amplitude']),
};

export type PageValues = Partial<ValuesOf<typeof PAGE_FIELDS>>;

export interface Scattering extends OwnSettings<typeof PAGE_FIELDS> {
  readonly job: JobState<ScatterRequest, Scattered>;
  /** The latest answer, which may be to earlier settings. */
  readonly found?: Scattered;
}

export function useScattering(): Scattering {
  const own = useOwnSettings(PAGE_FIELDS);
  const { curve, wavelength, angle, source, ppw, show = 'total' } = own.values;
  const isWanted = use(VisibleContext) && curve !== BLANK;
  const job = useDraftedJob<ScatterRequest, Scattered>(
    isWanted
      ? { scattering: { curve, wavelength, angle, source, ppw }, field: show, memoryLimit }
      : undefined,
  );
  return { ...own, job, found: curve === BLANK ? undefined : job.reply };
}
