import fc from 'fast-check';

fc.configureGlobal({ seed: 20_170_301, numRuns: 60 });
