import type { VelocityPanel } from '../src/core/seismic/panel';
import { firstRuns } from './first-runs';
import { report } from './report';

export async function benchSeismic(): Promise<void> {
  const of = await firstRuns<VelocityPanel>('seismic --scan');
  const name = 'a 1000 × 1000 gather';
  report({ name: `${name}: butterfly`, value: of((run) => run.seconds), unit: ' s' });
  report({ name: `${name}: its check`, value: of((run) => run.checkSeconds), unit: ' s' });
  report({ name: `${name}: the search for events`, value: of((run) => run.searchSeconds), unit: ' s' });
  report({
    name: `${name}: the scan, over the butterfly`,
    value: of((run) => (run.scan?.seconds ?? NaN) / run.seconds),
    unit: '×',
    atLeast: 5,
  });
  report({
    name: `${name}: difference from the scan`,
    value: of((run) => run.scan?.difference ?? NaN),
    unit: '',
    atMost: 0.02,
  });
}
