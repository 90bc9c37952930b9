import type { Port } from '../../models/model.js';

/** As much of a port as a bench needs. */
export type BenchPort = Pick<Port, 'name' | 'direction' | 'width' | 'slices' | 'pin' | 'kind'>;

/** Gives each slice of each port its pin, in order. */
export function numberPins<T extends Omit<BenchPort, 'pin'>>(ports: readonly T[]): (T & { pin: number })[] {
  let next = 0;
  return ports.map((port) => ({ ...port, pin: (next += port.slices) - port.slices }));
}

/** The pins of these ports, slice by slice. */
export function pinsOf(ports: readonly BenchPort[]): number[] {
  return ports.flatMap(({ pin, slices }) => Array.from({ length: slices }, (_, slice) => pin + slice));
}

/**
 * The value of every pin in a series of instants. In each row the data inputs are set first, and then the clock pins
 * that hold 1 rise together.
 */
export class Rows {
  /** Pins in a row. */
  readonly stride: number;
  /** Indexed by `row * stride + pin`. */
  readonly values: Int32Array;
  /** Laid out like `values`; absent while every bit is 0 or 1. A marked bit is x if its value is 1, else z. */
  unknown?: Int32Array;

  constructor(
    readonly ports: readonly BenchPort[],
    readonly count: number,
    values?: Int32Array,
  ) {
    this.stride = ports.reduce((end, port) => Math.max(end, port.pin + port.slices), 0);
    this.values = values ?? new Int32Array(count * this.stride);
  }

  port(name: string): BenchPort {
    const port = this.ports.find((port) => port.name === name);
    if (!port) throw new RangeError(`there is no port named ${name}`);
    return port;
  }

  pin(name: string, slice = 0): number {
    const port = this.port(name);
    if (slice >= port.slices) throw new RangeError(`${name} has no slice ${slice}`);
    return port.pin + slice;
  }

  get(row: number, pin: number): number {
    return this.values[row * this.stride + pin];
  }

  set(row: number, pin: number, value: number): void {
    this.values[row * this.stride + pin] = value;
  }

  /** Sets every slice of a port, from row `start` up to but not including row `end`. */
  fill(name: string, value: number, start = 0, end = this.count): void {
    const { pin, slices } = this.port(name);
    for (let row = start; row < Math.min(end, this.count); row++) {
      for (let slice = 0; slice < slices; slice++) this.set(row, pin + slice, value);
    }
  }

  /** One pin as text of 0, 1, x and z, highest bit first. */
  bits(row: number, pin: number): string {
    const { width, slices } = this.ports.find((port) => pin >= port.pin && pin < port.pin + port.slices)!;
    const value = this.get(row, pin);
    const unknown = this.unknown?.[row * this.stride + pin] ?? 0;
    let text = '';
    for (let bit = width / slices - 1; bit >= 0; bit--) {
      text += '01zx'[((value >>> bit) & 1) | (((unknown >>> bit) & 1) << 1)];
    }
    return text;
  }

  /** A copy of the first `count` rows. */
  copy(count = this.count): Rows {
    const rows = new Rows(this.ports, count, this.values.slice(0, count * this.stride));
    rows.unknown = this.unknown?.slice(0, count * this.stride);
    return rows;
  }
}
