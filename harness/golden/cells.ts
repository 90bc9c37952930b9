/** What the text of a cell means in its column. */
import { CODE_MASK, CTRL, disparityAfter, encode, parseSymbol } from '../../models/coding/index.js';
import type { Column } from './columns.js';
import { DONT_CARE, quoted, UNSTATED } from './vector.js';

/** A value holds the column's bits, and above them its control flags. */
export interface Cell {
  /** The values that it allows, for each running disparity of the line. None for a don't-care. */
  readonly values: readonly [negative: readonly bigint[], positive: readonly bigint[]];
  readonly isSymbol: boolean;
  readonly isStated: boolean;
}

export class CellError extends Error {}

/** In neither column, leaving the disparity as it was, and making no comma with any neighbour. */
const INVALID_CODES = [0x015, 0x3ea];
const NUMBER = /^(?:(?:0x|\d*'h)?([\da-f]+)|\d*'b([01]+)|\d*'d(\d+))$/;
/** A spreadsheet may show 1 as 1.00. Three zeros could be thousands. */
const DECIMAL_ZEROS = /^(\d+)[.,]00?$/;

function parseNumber(text: string): bigint | undefined {
  const [whole, hex, binary, decimal] = NUMBER.exec(text.replaceAll('_', '').replace(DECIMAL_ZEROS, '$1')) ?? [];
  return whole === undefined ? undefined : BigInt(hex ? `0x${hex}` : binary ? `0b${binary}` : decimal);
}

function symbolOf(text: string): number | undefined {
  const [, kind, byte] = /^([kd]):([\da-f]{2})$/.exec(text) ?? [];
  return kind ? parseInt(byte, 16) | (kind === 'k' ? CTRL : 0) : parseSymbol(text);
}

/** A symbol stands in every lane of a wide column. */
function inEachLane(value: number, bits: number, width: number): bigint {
  let lanes = 0n;
  for (let lsb = 0; lsb < width; lsb += bits) lanes |= BigInt(value) << BigInt(lsb);
  return lanes;
}

function codesOf(text: string, { role }: Column, rd: number): number[] | undefined {
  const isInput = role !== 'output';
  if (text === 'invalid' && isInput) return [INVALID_CODES[rd]];
  const [, name, sign] = /^(.*?)([-+!]?)$/s.exec(text) ?? [];
  const symbol = symbolOf(name);
  if (symbol === undefined || (sign === '!' && !isInput)) return undefined;
  const code = (column: number): number => encode(symbol, column) & CODE_MASK;
  if (sign === '!' && code(0) === code(1)) throw new CellError(`${name.toUpperCase()} has no wrong disparity`);
  if (sign === '') return isInput ? [code(rd)] : [code(0), code(1)];
  return [code(sign === '!' ? 1 - rd : Number(sign === '+'))];
}

function symbolValues(text: string, column: Column, rd: number): bigint[] | undefined {
  const { holds, width, flags } = column;
  if (holds === 'codes') return codesOf(text, column, rd)?.map((code) => inEachLane(code, 10, width));
  const symbol = holds === 'bytes' ? symbolOf(text) : undefined;
  if (symbol === undefined) return undefined;
  if (!flags) throw new CellError('a symbol needs a control flag that has no column of its own. Write the byte.');
  return [inEachLane(symbol & 0xff, 8, width) | (inEachLane(symbol >> 8, 1, flags.width) << BigInt(width))];
}

function whyUnreadable(text: string, { holds, role }: Column): string {
  if (text === '') return `it has no value yet. Record one with gxb-cosim golden --update.`;
  if (/^\d+([.,]\d+)?e[+-]\d+$|^\d+[.,]\d+$/.test(text)) {
    return 'a spreadsheet has read it as a decimal number. Format the cells as text, or write 0x before the digits.';
  }
  const symbols = { codes: ', a code such as K28.5 or K28.5-', bytes: ', a symbol such as K28.5 or K:07', numbers: '' };
  return `write a hexadecimal number${symbols[holds]}${role === 'output' ? `, or ${DONT_CARE}` : ''}`;
}

function valuesOf(text: string, column: Column, rd: number): bigint[] {
  const number = parseNumber(text);
  if (number !== undefined && number >> BigInt(column.width) !== 0n) {
    throw new CellError(`numbers are hexadecimal, and ${quoted(text)} does not fit in ${column.width} bits`);
  }
  const values = number === undefined ? symbolValues(text, column, rd) : [number];
  if (!values) throw new CellError(whyUnreadable(text, column));
  return values;
}

export function parseCell(cell: string, column: Column): Cell {
  const isStated = !cell.endsWith(UNSTATED);
  const text = (isStated ? cell : cell.slice(0, -1)).toLowerCase().replaceAll(/[‘’]/g, "'").replaceAll(/[−–]/g, '-');
  if (/^x+$/.test(text) && column.role !== 'clock') return { values: [[], []], isSymbol: false, isStated };
  const choices = text.split('/');
  if (choices.length > 1 && column.role !== 'output') throw new CellError('only an output can have a choice of values');
  const at = (rd: number): bigint[] => choices.flatMap((choice) => valuesOf(choice, column, rd));
  return { values: [at(0), at(1)], isSymbol: choices.some((choice) => parseNumber(choice) === undefined), isStated };
}

/** Drives an input column, whose lanes of code groups each keep their own running disparity, negative at first. */
export class ColumnDriver {
  private readonly disparities: number[];

  constructor({ holds, width }: Column) {
    this.disparities = Array<number>(holds === 'codes' ? width / 10 : 0).fill(0);
  }

  next({ values }: Cell): bigint | undefined {
    const { disparities } = this;
    if (disparities.length === 0 || values[0].length === 0) return values[0][0];
    let value = 0n;
    disparities.forEach((rd, lane) => {
      const code = (values[rd][0] >> BigInt(10 * lane)) & BigInt(CODE_MASK);
      disparities[lane] = disparityAfter(Number(code), rd);
      value |= code << BigInt(10 * lane);
    });
    return value;
  }
}
