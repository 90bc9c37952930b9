export { twinDesign, type BenchDesign } from './bench-design.js';
export { openBench, type Bench, type BenchOptions } from './bench.js';
export { numberPins, pinsOf, Rows, type BenchPort } from './rows.js';
export { fillOutputs, runModel } from './run-model.js';
