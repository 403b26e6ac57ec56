import type { Peak } from '../../../src/core/series/peaks';
import type { SeriesSpectrum } from '../../../src/core/series/spectrum';
import { LEAST_FALSE_ALARM, type SeriesNames } from '../../../src/core/series/words';
import { scientific } from '../../../src/core/units';

/** What the page's figures draw. */
export interface Shown extends SeriesNames {
  readonly found?: SeriesSpectrum;
  readonly stale: boolean;
  /** The peak at which the series is folded. */
  readonly chosen?: Peak;
  readonly onChoose: (peak: Peak) => void;
}

export function falseAlarmText({ falseAlarm }: Peak): string {
  return falseAlarm < LEAST_FALSE_ALARM ? `< ${scientific(LEAST_FALSE_ALARM)}` : scientific(falseAlarm, 1);
}
