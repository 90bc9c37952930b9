import type { Model } from '../../models/model.js';
import { pinsOf, Rows } from './rows.js';

/** What `Bench.run` does, on a model: returns the rows with every output, `state` included, as it is after the edge. */
export function runModel(model: Model, rows: Rows): Rows {
  const { pins, ports } = model;
  const inputs = Int32Array.from(pinsOf(ports.filter((port) => port.direction === 'input')));
  const result = new Rows(ports, rows.count);
  const { stride, values } = rows;
  for (let row = 0; row < rows.count; row++) {
    const start = row * stride;
    for (let i = 0; i < inputs.length; i++) pins[inputs[i]] = values[start + inputs[i]];
    model.settle?.(row);
    model.step(row);
    result.values.set(pins, start);
  }
  return result;
}
