// Loaded before the command, so that it starts helper threads only where a test asks for them.
import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';

os.availableParallelism = () => 1;
syncBuiltinESMExports();
