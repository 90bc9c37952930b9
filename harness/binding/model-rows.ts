/** Between words and tables of a model's pins. */
import type { Port } from '../../models/model.js';
import { Rows, type BenchPort } from '../benches/index.js';
import type { Run } from './run.js';
import { maskOf, type Word } from './signals.js';

export interface RunInRows {
  /** The inputs as driven, and the outputs that the reference expects after each edge. */
  readonly expected: Rows;
  readonly actual: Rows;
  /** The output bits that were not compared, laid out like the rows' values. */
  readonly dontCare: Int32Array;
}

/** The value of a port whose slices lie from `pins[start + port.pin]` on. */
export function readPort(pins: Int32Array, start: number, { pin, width, slices }: BenchPort): number {
  const bits = width / slices;
  let value = 0;
  for (let slice = 0; slice < slices; slice++) value |= (pins[start + pin + slice] & maskOf(bits)) << (slice * bits);
  return value >>> 0;
}

export function writePort(pins: Int32Array, start: number, { pin, width, slices }: BenchPort, value: number): void {
  const bits = width / slices;
  for (let slice = 0; slice < slices; slice++) pins[start + pin + slice] = (value >>> (slice * bits)) & maskOf(bits);
}

/** What a word gives an input port. Clocks rise unless it says otherwise. */
export function inputOf(word: Word, { name, kind }: BenchPort): number {
  return kind === 'clock' ? -(word[name] ?? 1) : (word[name] ?? 0);
}

export function wordsOfRows({ ports, count, stride, values }: Rows): Word[] {
  const inputs = ports.filter(({ direction }) => direction === 'input');
  return Array.from({ length: count }, (_, row) => {
    const word: Record<string, number> = {};
    for (const port of inputs) word[port.name] = readPort(values, row * stride, port);
    return word;
  });
}

export function rowsOfRun(ports: readonly Port[], { words, outputs }: Run): RunInRows {
  const [expected, actual] = [new Rows(ports, words.length), new Rows(ports, words.length)];
  const dontCare = new Int32Array(expected.values.length);
  const unknown = new Int32Array(dontCare.length);
  for (const port of ports) {
    const column = outputs.get(port.name);
    words.forEach((word, row) => {
      const put = (pins: Int32Array, value = 0): void => writePort(pins, row * expected.stride, port, value);
      const isInput = port.direction === 'input';
      put(expected.values, isInput ? inputOf(word, port) : column?.expected[row]);
      put(actual.values, isInput ? inputOf(word, port) : column?.values[row]);
      if (isInput) return;
      put(unknown, column?.unknown[row]);
      put(dontCare, ~(column?.care[row] ?? 0));
    });
  }
  if (unknown.some(Boolean)) actual.unknown = unknown;
  return { expected, actual, dontCare };
}
