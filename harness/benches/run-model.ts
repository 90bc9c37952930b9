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
  const outputs = Int32Array.from(pinsOf(ports.filter((port) => port.direction === 'output')));
  const { stride, values, count } = rows;
  for (let row = 0, start = 0; row < count; row++, start += stride) {
    for (let i = 0; i < inputs.length; i++) pins[inputs[i]] = values[start + inputs[i]];
    model.settle?.(row);
    model.step(row);
    for (let i = 0; i < outputs.length; i++) values[start + outputs[i]] = pins[outputs[i]];
  }
  return rows;
}
