/** A symbol is a byte, with `CTRL` set for a control code. */

export const CTRL = 0x100;
export const SYMBOL_MASK = 0x1ff;

/** The data symbol Dx.y. */
export const D = (x: number, y: number): number => (y << 5) | x;
/** The control symbol Kx.y. */
export const K = (x: number, y: number): number => CTRL | D(x, y);

/** The twelve legal control symbols. */
export const CONTROL_SYMBOLS: readonly number[] = [
  ...[0, 1, 2, 3, 4, 5, 6, 7].map((y) => K(28, y)),
  ...[23, 27, 29, 30].map((x) => K(x, 7)),
];

/** /K/ in XAUI. */
export const COMMA = K(28, 5);
/** /A/ */
export const ALIGN = K(28, 3);
/** /R/ in XAUI. */
export const SKIP = K(28, 0);
/** /Q/, and GigE's marker for "not synchronized". */
export const SEQUENCE = K(28, 4);
/** /S/ */
export const START = K(27, 7);
/** /T/ */
export const TERMINATE = K(29, 7);
/** /E/ in XAUI, /V/ in GigE. */
export const ERROR = K(30, 7);
/** XGMII's idle character, which has no code group of its own. */
export const XGMII_IDLE = CTRL | 0x07;

export function symbolName(symbol: number): string {
  return `${symbol & CTRL ? 'K' : 'D'}${symbol & 31}.${(symbol >> 5) & 7}`;
}

/** Reads a name such as `K28.5`, in either case. Illegal control symbols have names too. */
export function parseSymbol(name: string): number | undefined {
  const parts = /^([KD])(\d\d?)\.([0-7])$/.exec(name.toUpperCase());
  if (parts === null || Number(parts[2]) > 31) return undefined;
  return (parts[1] === 'K' ? K : D)(Number(parts[2]), Number(parts[3]));
}
