// Least squares with random samples, in a new tab.
import { withBarePages } from './chromium';
import { report } from './report';
import type { Tabs } from './tab';

export function benchIrregular(tabs: Tabs): Promise<void> {
  return withBarePages(tabs, async (inNewTab) => {
    for (const [n, oversampling, tol, atMost] of [
      // A twenty-fifth of what release 0.1 takes on the machine of docs/performance.md.
      [2000, 2, 1e-10, 3],
      [16384, 4, 1e-6, undefined],
    ] as const)
      await inNewTab(async (run) => {
        const start = performance.now();
        const { solves } = await run(
          `kernel=irregular&n=${n}&param=oversampling=${oversampling}&tol=${tol}&race=inverse&until=solve`,
        );
        const name = `${oversampling * n} samples for ${n} frequencies`;
        report({ name: `${name}: whole job`, value: (performance.now() - start) / 1000, unit: ' s', atMost });
        report({
          name: `${name}: iterations`,
          value: solves.inverse?.iterations ?? NaN,
          unit: '',
          atMost: 5,
        });
        report({
          name: `${name}: error of f`,
          value: solves.inverse?.solutionError ?? NaN,
          unit: '',
          atMost: 1e-4,
        });
      });
  });
}
