/**
 * A received word travels as one 16-bit integer: a symbol or a raw word in the low bits, and these flags above.
 * Blocks copy the constants that they import into their own: V8 folds those, but loads an import at every use.
 */

import { SYMBOL_MASK } from '../coding/symbols.js';

/** Shares its bit with a raw 10-bit word, which is never decoded. */
export const ERRDETECT = 1 << 9;
export const DISPERR = 1 << 10;
export const PATTERNDETECT = 1 << 11;
export const SYNCSTATUS = 1 << 12;
export const A1A2SIZEOUT = 1 << 13;
/** XAUI has no `A1A2SIZEOUT`, so the two share a bit. */
export const CHANNELALIGNED = 1 << 13;
export const BISTDONE = 1 << 14;
export const BISTERR = 1 << 15;

/** Masked with this, a word equals a symbol only if it is that symbol and valid. */
export const VALID_SYMBOL = SYMBOL_MASK | ERRDETECT;

export const LANES = 4;

export const hasFlag = (word: number, flag: number): number => ((word & flag) === 0 ? 0 : 1);
