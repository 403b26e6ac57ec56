#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { InputError, messageOf } from '../core/errors';
import { needsRestart, restartWithoutGuards } from './address-space';
import { closeEngine } from './execute';
import { addNeedCommand } from './need';
import { addNetworkCommands } from './networks';
import { addRunCommand } from './run';
import { addScatterCommand } from './scatter';
import { addSeismicCommand } from './seismic';
import { addServeAction } from './serve';
import { addSpectrumCommand } from './spectrum';
import { addTablesCommand } from './tables';
import { addTrainCommand } from './train';
import { print } from './writing';

const EXIT_FAILED = 1;
const EXIT_BAD_INPUT = 2;

/** What commander has for standard output: the help or the version. */
let information = '';

const program = new Command('butterfly-playground')
  .description('Serve the playground, or run its pipeline without a browser.')
  .version(version)
  .enablePositionalOptions()
  .configureOutput({ writeOut: (text) => (information += text) })
  .exitOverride();
addServeAction(program);
addRunCommand(program);
addNeedCommand(program);
addSpectrumCommand(program);
addScatterCommand(program);
addSeismicCommand(program);
addTrainCommand(program);
addNetworkCommands(program);
addTablesCommand(program);

async function runCommand(): Promise<void> {
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    // Commander has printed any complaint already.
    if (error.exitCode === 0) await print(information);
    else process.exitCode = EXIT_BAD_INPUT;
  }
}

try {
  // Serving computes nothing, so it has no need of a restart.
  const computes = program.commands.some((command) => command.name() === process.argv[2]);
  if (computes && needsRestart()) await restartWithoutGuards();
  else await runCommand();
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILED;
} finally {
  closeEngine();
}
