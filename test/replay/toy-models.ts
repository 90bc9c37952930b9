/** Two models small enough to predict in one's head. They also show that replay needs nothing but the interface. */
import { ParameterError, type ModelDefinition, type Port } from '../../models/model.js';

const port = (name, direction, pin, more: Partial<Port> = {}): Port => ({
  ...{ name, direction, pin, width: 1, slices: 1, kind: 'data', description: name },
  ...more,
});

/** `sum` grows by `data` times `gain` at each edge while `enable`, which is high when open. */
export const accumulator: ModelDefinition = {
  name: 'accumulator',
  module: 'accumulator',
  description: '',
  parameters: [{ name: 'gain', type: 'number', default: 1, description: '' }],
  create({ gain = 1, ...others } = {}) {
    if (Object.keys(others).length > 0 || typeof gain !== 'number') throw new ParameterError('only a numeric gain');
    const pins = new Int32Array(5);
    const warnings: string[] = [];
    return {
      pins,
      warnings,
      ports: [
        port('clk', 'input', 0, { kind: 'clock' }),
        port('enable', 'input', 1, { clock: 'clk', open: 1 }),
        port('data', 'input', 2, { clock: 'clk', width: 4 }),
        port('sum', 'output', 3, { clock: 'clk', width: 4 }),
        port('phase', 'output', 4, { clock: 'clk', kind: 'state', labels: ['EVEN', 'ODD'] }),
      ],
      step() {
        pins[4] ^= 1;
        const sum = pins[3] + pins[1] * pins[2] * gain;
        if (sum > 15 && warnings.length === 0) warnings.push('the sum overflowed');
        pins[3] = sum & 15;
      },
      ignores: (pin) => pin === 2 && pins[1] === 0,
    };
  },
};

/** `pulse` is high for 3 ps after each edge. */
export const oneShot: ModelDefinition = {
  name: 'one_shot',
  module: 'one_shot',
  description: '',
  parameters: [],
  create(_, { ticksPerPs = 1 } = {}) {
    const pins = new Int32Array(2);
    let due = Infinity;
    return {
      pins,
      warnings: [],
      ports: [port('trigger', 'input', 0, { kind: 'clock' }), port('pulse', 'output', 1)],
      step(time) {
        pins[1] = pins[0];
        due = pins[0] ? time + 3 * ticksPerPs : Infinity;
      },
      nextEventTime: () => due,
    };
  },
};
