/** The 8B/10B code (appendix A of the guide). Bit 0 of a code group is `a`; a disparity `rd` is 1 for positive. */

import { CONTROL_SYMBOLS, CTRL, symbolName } from './symbols.js';

export const CODE_MASK = 0x3ff;

const inLineOrder = (blocks: string): number[] =>
  blocks
    .trim()
    .split(/\s+/)
    .map((block) => parseInt([...block].reverse().join(''), 2));

// The negative column, first bit on the left.
const DATA_ABCDEI = inLineOrder(`
  100111 011101 101101 110001 110101 101001 011001 111000 111001 100101 010101 110100 001101 101100 011100 010111
  011011 100011 010011 110010 001011 101010 011010 111010 110011 100110 010110 110110 001110 101110 011110 101011`);
const DATA_FGHJ = inLineOrder('1011 1001 0101 1100 1101 1010 0110 1110');
const CONTROL_FGHJ = inLineOrder('1011 0110 1010 1100 1101 0101 1001 0111');
const [K28_ABCDEI, ALTERNATE_7] = inLineOrder('001111 0111');

/** The disparity that a sub-block leaves (page A-2). */
function afterBlock(block: number, bits: number, rd: number): number {
  const half = bits / 2;
  let ones = 0;
  for (let rest = block; rest !== 0; rest >>= 1) ones += rest & 1;
  if (ones !== half) return ones > half ? 1 : 0;
  const onesFirst = (1 << half) - 1;
  if (block === onesFirst) return 0;
  return block === onesFirst << half ? 1 : rd;
}

/** A sub-block that leaves either disparity alone is the same in both columns. Any other is inverted. */
function inColumn(negative: number, bits: number, rd: number): number {
  const isNeutral = afterBlock(negative, bits, 0) !== afterBlock(negative, bits, 1);
  return rd === 0 || isNeutral ? negative : negative ^ ((1 << bits) - 1);
}

/** The disparity after any ten bits, valid or not. */
export function disparityAfter(code: number, rd: number): number {
  return afterBlock(code >> 6, 4, afterBlock(code & 63, 6, rd));
}

function codeOf(symbol: number, rd: number): number {
  const x = symbol & 31;
  const y = (symbol >> 5) & 7;
  const isControl = (symbol & CTRL) !== 0;
  const abcdei = inColumn(isControl && x === 28 ? K28_ABCDEI : DATA_ABCDEI[x], 6, rd);
  const middle = afterBlock(abcdei, 6, rd);
  if (isControl) return abcdei | ((CONTROL_FGHJ[y] ^ (middle ? 15 : 0)) << 6);
  // The primary Dx.7 would make a run of five with equal e and i bits.
  const needsAlternate = y === 7 && abcdei >> 4 === (middle ? 0 : 3);
  return abcdei | (inColumn(needsAlternate ? ALTERNATE_7 : DATA_FGHJ[y], 4, middle) << 6);
}

const ENCODED = Uint16Array.from({ length: 1024 }, (_, index) => {
  const code = codeOf(index >> 1, index & 1);
  return code | (disparityAfter(code, index & 1) << 10);
});

const DECODED = new Int16Array(2048).fill(-1);
for (const symbol of [...Array(256).keys(), ...CONTROL_SYMBOLS]) {
  for (const rd of [0, 1]) DECODED[(codeOf(symbol, rd) << 1) | rd] = symbol;
}

/** The code group in bits 0 to 9, and the disparity after it in bit 10. Illegal control symbols are not refused. */
export function encode(symbol: number, rd: number): number {
  return ENCODED[(symbol << 1) | rd];
}

/** The symbol of a code group in one column, or -1 if it is not there. */
export function lookUp(code: number, rd: number): number {
  return DECODED[(code << 1) | rd];
}

/** Such as `K28.5-`. The sign is the column, and is left out if the code is in both. Undefined if it is in neither. */
export function codeName(code: number): string | undefined {
  const negative = lookUp(code, 0);
  const positive = lookUp(code, 1);
  if (negative < 0) return positive < 0 ? undefined : `${symbolName(positive)}+`;
  return `${symbolName(negative)}${positive < 0 ? '-' : ''}`;
}
