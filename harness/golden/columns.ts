import type { Port } from '../../models/model.js';
import { didYouMean } from '../../vcd/index.js';
import {
  LABEL_COLUMN,
  quoted,
  REMARK_COLUMN,
  REPEAT_COLUMN,
  UNSTATED,
  vectorError,
  type VectorFile,
} from './vector.js';

const LONGEST_LATENCY = 10_000;
const COLUMN = /^(?<names>.*?)(?:\+(?<latency>\d+))?(?<mark>\?)?$/s;
const SLICE = /^(?<name>\w+)(?:\[(?<msb>\d+)(?::(?<lsb>\d+))?\])?$/;

/** Some bits of a port. */
export interface Field {
  readonly name: string;
  readonly port: Port;
  readonly lsb: number;
  readonly width: number;
}

export interface Column {
  /** As the file has it. */
  readonly name: string;
  /** Place of its cell in a row. */
  readonly index: number;
  readonly role: 'clock' | 'input' | 'output';
  /** Each takes the cell's whole value. */
  readonly fields: readonly Field[];
  readonly width: number;
  readonly latency: number;
  readonly isStated: boolean;
  /** What a symbol in it stands for. */
  readonly holds: 'codes' | 'bytes' | 'numbers';
  /** The control flags of its bytes, where a port has them and no other column names that. */
  readonly flags?: Field;
}

function fieldOf(port: Port, lsb: number, width: number): Field {
  const range = width === port.width ? '' : width === 1 ? `[${lsb}]` : `[${lsb + width - 1}:${lsb}]`;
  return { name: port.name + range, port, lsb, width };
}

function overlap(a: Field, b: Field): boolean {
  return a.port === b.port && a.lsb < b.lsb + b.width && b.lsb < a.lsb + a.width;
}

function roleOf({ port }: Field): Column['role'] {
  return port.direction === 'input' && port.kind === 'clock' ? 'clock' : port.direction;
}

function holdsOf({ port, lsb, width }: Field): Column['holds'] {
  const isWhole = (size: number): boolean => lsb % size === 0 && width % size === 0;
  if (port.display?.as === 'byte') return isWhole(8) ? 'bytes' : 'numbers';
  return isWhole(10) && port.width % 10 === 0 ? 'codes' : isWhole(8) ? 'bytes' : 'numbers';
}

function parseField(text: string, ports: readonly Port[], refuse: (cause: string) => Error): Field {
  const { name, msb, lsb = msb } = SLICE.exec(text)?.groups ?? {};
  if (!name) throw refuse(`write a port such as rx_out, rx_out[7:0], rx_out+2 or rx_out${UNSTATED}`);
  const names = ports.filter(({ kind }) => kind !== 'state').map((port) => port.name);
  const port = ports.find((each) => each.kind !== 'state' && each.name.toLowerCase() === name.toLowerCase());
  if (!port) throw refuse(`there is no such port.${didYouMean(name, names) || ` The ports are ${names.join(', ')}.`}`);
  if (msb === undefined) return fieldOf(port, 0, port.width);
  if (Number(msb) >= port.width || Number(lsb) > Number(msb)) throw refuse(`${port.name} is [${port.width - 1}:0]`);
  return fieldOf(port, Number(lsb), Number(msb) - Number(lsb) + 1);
}

function parseColumn(name: string, index: number, ports: readonly Port[], refuse: (cause: string) => Error): Column {
  const { names, latency = '0', mark } = COLUMN.exec(name)?.groups ?? {};
  const fields = names.split('&').map((text) => parseField(text, ports, refuse));
  const [first] = fields;
  if (fields.some((field) => field.width !== first.width || roleOf(field) !== roleOf(first))) {
    throw refuse('ports joined by & must be equally wide, and all inputs, all clocks or all outputs');
  }
  if (Number(latency) > LONGEST_LATENCY) throw refuse(`a latency is at most ${LONGEST_LATENCY} rows`);
  const { width } = first;
  const holds = holdsOf(first);
  return { name, index, role: roleOf(first), fields, width, latency: Number(latency), isStated: !mark, holds };
}

function withFlags(column: Column, named: readonly Field[], ports: readonly Port[]): Column {
  const [{ port, lsb, width }] = column.fields;
  const { display } = port;
  const ctrl = display?.as === 'byte' && ports.find(({ name }) => name === display.ctrl);
  if (!ctrl || column.holds !== 'bytes' || column.fields.length > 1) return column;
  const flags = fieldOf(ctrl, lsb / 8, width / 8);
  return named.some((field) => overlap(field, flags)) ? column : { ...column, flags };
}

/** The columns of a vector that name ports. */
export function bindColumns(vector: VectorFile, ports: readonly Port[]): Column[] {
  const refuse = (name: string, cause: string): Error =>
    vectorError(vector.path, vector.columnsLine, `column ${quoted(name)}: ${cause}`);
  const columns = vector.columns.flatMap((name, index) => {
    const lower = name.toLowerCase();
    if (vector.columns.findIndex((other) => other.toLowerCase() === lower) < index)
      throw refuse(name, 'it is named twice');
    if (lower === LABEL_COLUMN || lower === REPEAT_COLUMN || REMARK_COLUMN.test(name)) return [];
    return parseColumn(name, index, ports, (cause) => refuse(name, cause));
  });
  const driven: Field[] = [];
  for (const { name, role, fields } of columns) {
    for (const field of role === 'output' ? [] : fields) {
      if (driven.some((other) => overlap(field, other))) throw refuse(name, 'an earlier column drives the same bits');
      driven.push(field);
    }
  }
  const named = columns.flatMap(({ fields }) => fields);
  return columns.map((column) => withFlags(column, named, ports));
}
