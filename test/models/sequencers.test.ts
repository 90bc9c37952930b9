import test from 'ava';
import { sequencers } from '../../models/index.js';

/** The edges at which each output changes, with a timer of 8 and one clock for everything. */
function changesOf(definition) {
  const model = definition.create(definition.parameters.length > 0 ? { WAITSTATE_TIMER_VALUE: 8 } : {});
  const drive = (levels) => {
    for (const { name, pin, kind, direction } of model.ports) {
      if (direction === 'input') model.pins[pin] = Number(kind === 'clock' || (levels[name] ?? 0));
    }
    model.settle(0);
  };
  const outputs = model.ports.filter(({ direction, kind }) => direction === 'output' && kind !== 'state');
  const changes = Object.fromEntries(outputs.map(({ name }) => [name, []]));
  drive({ async_reset: 1 });
  for (let edge = 1; edge <= 30; edge++) {
    drive({ pll_locked: edge >= 4, rx_freqlocked: edge >= 6 && edge <= 21, receive_digitalreset: edge === 18 });
    const before = model.pins.slice();
    model.step(edge);
    for (const { name, pin } of outputs) if (model.pins[pin] !== before[pin]) changes[name].push(edge);
  }
  return changes;
}

const TRANSMITTER = { pll_areset: [1], txdigitalreset: [4] };
// A trained design never notices that lock was lost at edge 22.
const TRAINED = { pll_areset: [1], rxanalogreset: [4], rxdigitalreset: [16, 18, 20] };
const TIMED = { rxanalogreset: [1], rxdigitalreset: [16, 18, 21, 24] };
const BY_PAIR = [
  { ...TRANSMITTER, ...TRAINED },
  { ...TRANSMITTER, ...TIMED, rxanalogreset: [2] },
  TRAINED,
  TIMED,
  TRANSMITTER,
];

sequencers.forEach((definition, index) => {
  test(`${definition.name} releases its resets at the edges that the guide's tables give`, (t) => {
    t.deepEqual(changesOf(definition), BY_PAIR[index >> 1]);
  });
});
