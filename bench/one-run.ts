// tsx bench/one-run.ts SETTINGS makes one run in this process, and prints its figures as JSON.
import { withNodeWorkers } from './node';

await withNodeWorkers(async (run) => {
  const { factorization, waitSeconds } = await run(process.argv[2] ?? '');
  console.log(JSON.stringify({ factorization, waitSeconds }));
});
