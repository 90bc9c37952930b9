export { loadBinding, type Binding } from './binding.js';
export type { Run } from './run.js';
export { openBinding, type BindingOptions, type BindingRunner } from './runner.js';
export type { Deviation } from './sheet.js';
export type { Word } from './signals.js';
export { bindingVector } from './vector.js';
