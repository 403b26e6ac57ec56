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

const EXIT_FAILED = 1;
const EXIT_BAD_INPUT = 2;

const program = new Command('butterfly-playground')
  .description('Serve the playground, or run its pipeline without a browser.')
  .version(version)
  .enablePositionalOptions()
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

try {
  // Serving computes nothing, so it has no need of a restart.
  const computes = program.commands.some((command) => command.name() === process.argv[2]);
  if (computes && needsRestart()) await restartWithoutGuards();
  else await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has printed its message already.
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  } else {
    console.error(`error: ${messageOf(error)}`);
    process.exitCode = error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILED;
  }
} finally {
  closeEngine();
}
