/** Reads and writes a field in a row of pins, across the port's slices. `row` is the index of the row's first pin. */
import type { Field } from './columns.js';

function forEachPart(field: Field, visit: (pin: number, shift: number, width: number, done: number) => void): void {
  const { port, lsb, width } = field;
  const sliceWidth = port.width / port.slices;
  for (let done = 0; done < width;) {
    const shift = (lsb + done) % sliceWidth;
    const part = Math.min(sliceWidth - shift, width - done);
    visit(port.pin + Math.floor((lsb + done) / sliceWidth), shift, part, done);
    done += part;
  }
}

export function readField(pins: ArrayLike<number>, row: number, field: Field): bigint {
  let value = 0n;
  forEachPart(field, (pin, shift, width, done) => {
    value |= BigInt.asUintN(width, BigInt(pins[row + pin] >>> shift)) << BigInt(done);
  });
  return value;
}

export function writeField(pins: Int32Array, row: number, field: Field, value: bigint): void {
  forEachPart(field, (pin, shift, width, done) => {
    const mask = (-1 >>> (32 - width)) << shift;
    pins[row + pin] = (pins[row + pin] & ~mask) | (Number(BigInt.asUintN(width, value >> BigInt(done))) << shift);
  });
}
