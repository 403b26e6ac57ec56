// Loaded before the command, so that it sees one core, and as much memory as the query of this module's URL says.
import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';

const bytes = new URL(import.meta.url).searchParams.get('bytes');
if (bytes) os.totalmem = () => Number(bytes);
os.availableParallelism = () => 1;
syncBuiltinESMExports();
