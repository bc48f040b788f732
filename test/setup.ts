import fc from 'fast-check';

fc.configureGlobal({ seed: 20140101, numRuns: 30 });
