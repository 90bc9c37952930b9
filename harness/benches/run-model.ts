import type { Model } from '../../models/model.js';
import { pinsOf, Rows } from './rows.js';

/** What `Bench.run` does, on a model: returns the rows with every output, `state` included, as it is after the edge. */
export function runModel(model: Model, rows: Rows): Rows {
  return fillOutputs(model, new Rows(model.ports, rows.count, rows.values.slice()));
}

/** The same in place. */
export function fillOutputs(model: Model, rows: Rows): Rows {
  const { pins, ports } = model;
  const inputs = Int32Array.from(pinsOf(ports.filter((port) => port.direction === 'input')));
  const { stride, values, count } = rows;
  for (let row = 0, start = 0; row < count; row++, start += stride) {
    for (let i = 0; i < inputs.length; i++) {
      const pin = inputs[i];
      pins[pin] = values[(start + pin) | 0];
    }
    model.settle?.(row);
    model.step(row);
    // A model leaves its input pins alone, and one copy of the row is quicker than picking out the outputs.
    values.set(pins, start);
  }
  return rows;
}
