import type { Display } from '../../models/model.js';

/** The inputs of a reference block in one cycle, by name. Lane 0 is the low slice of a value. */
export type Word = Readonly<Record<string, number>>;

/** An input or output of a reference block, of at most 32 bits. */
export interface Signal {
  readonly name: string;
  readonly width: number;
  readonly display?: Display;
  /** For an input that a binding may use but the model lacks: the inputs that it is worked out from. */
  readonly derivedFrom?: readonly string[];
}

/** One output over a series of words. `unknown` marks the bits that are x or z. */
export interface Column {
  readonly values: Uint32Array;
  readonly unknown: Uint32Array;
}

export const maskOf = (width: number): number => -1 >>> (32 - width);

export const hex = (value: number, width: number): string =>
  value
    .toString(16)
    .toUpperCase()
    .padStart(Math.ceil(width / 4), '0');

export const repeat = <T>(item: T, count: number): T[] => Array<T>(count).fill(item);
