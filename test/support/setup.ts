import fc from "fast-check";

// Every property runs on the same cases each time.
fc.configureGlobal({ seed: 20_261_220, numRuns: 50 });
