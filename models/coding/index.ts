export { CODE_MASK, codeName, disparityAfter, encode, lookUp } from './code-table.js';
export * from './symbols.js';
export { Decoder } from '../blocks/decoder.js';
export { DISPERR, ERRDETECT } from '../blocks/word.js';
