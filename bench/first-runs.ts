import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { median } from './report';

const RUNS = 3;

/** Runs the built command afresh, on one thread, and gives the median of any figure in its JSON. */
export async function firstRuns<Json>(command: string): Promise<(figure: (json: Json) => number) => number> {
  const runs: Json[] = [];
  const words = ['dist/node/cli.js', ...command.split(' '), '--threads', '1', '--json'];
  while (runs.length < RUNS)
    runs.push(JSON.parse((await promisify(execFile)(process.execPath, words)).stdout) as Json);
  return (figure) => median(runs.map(figure));
}
