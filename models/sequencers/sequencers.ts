import { defineBlock, type BlockPorts, type Reader } from '../define/block.js';
import { ParameterError, type Model, type ModelDefinition, type Parameter } from '../model.js';
import {
  LONGEST_WAIT,
  ReceiveTimer,
  ResetSynchronizer,
  SEQUENCER_STATES,
  TrainedMachine,
  TransmitMachine,
  type Inputs,
} from './parts.js';

interface Design {
  readonly transmits: boolean;
  /** Where the receiver's reference comes from, and its parallel clock. Absent without a receiver. */
  readonly receiver?: { readonly isTrained: boolean; readonly clock: 'rx_coreclk' | 'rx_clkout' };
}

const TIMER: Parameter = {
  name: 'WAITSTATE_TIMER_VALUE',
  type: 'number',
  default: 1_000_000,
  description: 'Clocks from rx_freqlocked to the release of rxdigitalreset. The guide allows 2 ms',
  source: 'page 9-14',
};

const ABSENT: Reader = () => 0;

function build(ports: BlockPorts, { transmits, receiver }: Design, wait: number): Model {
  const trained = receiver?.isTrained ? new TrainedMachine(wait) : undefined;
  const machine = trained ?? (transmits ? new TransmitMachine(receiver !== undefined) : undefined);
  const timer = receiver && !trained ? new ReceiveTimer(wait) : undefined;
  const release = trained ?? timer;
  const synchronizer = new ResetSynchronizer();

  const parallelClock = receiver ? ports.clock(receiver.clock, 'Parallel clock of the receiver') : ABSENT;
  const inclk = machine ? ports.clock('inclk', 'Transmitter PLL reference') : ABSENT;
  const cruclk = timer ? ports.clock('rx_cruclk', 'Receiver PLL reference') : ABSENT;
  const onReference = { clock: machine ? 'inclk' : 'rx_cruclk' };
  const onReceiverReference = { clock: timer ? 'rx_cruclk' : 'inclk' };
  const input = (name: string, present: unknown, description: string): Reader =>
    present ? ports.input(name, 1, description, onReference) : ABSENT;
  const syncReset = input('sync_reset', true, 'Synchronous system reset');
  const asyncReset = ports.input('async_reset', 1, 'Asynchronous system reset', { ...onReference, kind: 'reset' });
  const transmitRequest = input('transmit_digitalreset', transmits, 'Asks for a reset of the transmitter');
  const receiveRequest = input('receive_digitalreset', receiver, 'Asks for a reset of the receiver');
  const pllLocked = input('pll_locked', machine, 'From altgxb');
  const rxFreqlocked = input('rx_freqlocked', receiver, 'From altgxb');

  if (machine) {
    ports.output('pll_areset', 1, 'To altgxb', () => machine.pllAreset, onReference);
    if (transmits) ports.output('txdigitalreset', 1, 'To altgxb', () => machine.txdigitalreset, onReference);
    const states = SEQUENCER_STATES.slice(0, trained ? 4 : receiver ? 3 : 2);
    ports.state('state', states, 'The machine on inclk', () => machine.state, onReference);
  }
  if (release) {
    ports.output('rxanalogreset', 1, 'To altgxb', () => release.rxanalogreset, onReceiverReference);
    ports.output('rxdigitalreset', 1, 'To altgxb', () => synchronizer.rxdigitalreset, { clock: receiver?.clock });
    const inside = { ...onReceiverReference, kind: 'state' } as const;
    ports.output('timer', 20, 'Clocks left to wait', () => release.timer, inside);
    ports.output('reset_request', 1, 'rxdigitalreset before the synchronizer', () => release.rxdigitalreset, inside);
    ports.output('first_stage', 1, 'Of the synchronizer', () => synchronizer.firstStage, {
      kind: 'state',
      clock: receiver?.clock,
    });
  }

  // Beside a transmit machine, the timer's asynchronous reset is that machine's pll_areset (page 9-30).
  const holdsTimer = (): number => (machine ? machine.pllAreset : asyncReset());
  const settle = (): void => {
    if (asyncReset()) {
      machine?.reset();
      synchronizer.reset();
    }
    if (holdsTimer()) timer?.reset();
  };
  const step = (): void => {
    const inputs: Inputs = {
      syncReset: syncReset(),
      transmitDigitalreset: transmitRequest(),
      receiveDigitalreset: receiveRequest(),
      pllLocked: pllLocked(),
      rxFreqlocked: rxFreqlocked(),
    };
    settle();
    if (release && parallelClock()) synchronizer.step(release.rxdigitalreset, inputs);
    if (cruclk() && !holdsTimer()) timer?.step(inputs);
    if (inclk()) machine?.step(inputs);
    settle();
  };
  const asyncResetPin = (): number | undefined => model.ports.find(({ name }) => name === 'async_reset')?.pin;
  const model: Model = {
    ...ports.model(step, settle),
    ignores: (pin) => asyncReset() === 1 && pin !== asyncResetPin(),
  };
  return model;
}

function defineSequencer(name: string, description: string, design: Design): ModelDefinition {
  return defineBlock({
    name,
    module: name,
    description: `Reset sequencer: ${description}`,
    parameters: design.receiver ? [TIMER] : [],
    build(ports, values) {
      const wait = Number(values[TIMER.name] ?? 0);
      if (!Number.isInteger(wait) || wait > LONGEST_WAIT) {
        throw new ParameterError(`${TIMER.name} = ${wait} must be a whole number up to ${LONGEST_WAIT}`);
      }
      return build(ports, design, wait);
    },
  });
}

const withReceiver = (prefix: string, description: string, transmits: boolean, isTrained: boolean): ModelDefinition[] =>
  (['rx_coreclk', 'rx_clkout'] as const).map((clock) =>
    defineSequencer(`${prefix}_${clock}`, `${description}, on ${clock}`, { transmits, receiver: { isTrained, clock } }),
  );

/** The nine sequencers of chapter 9, in the guide's order. */
export const sequencers: readonly ModelDefinition[] = [
  ...withReceiver('reset_seq_tx_train_rx', 'duplex, trained receiver', true, true),
  ...withReceiver('reset_seq_tx_rx_rx_cruclk', 'duplex with rx_cruclk', true, false),
  ...withReceiver('reset_seq_rx_train_rx', 'receive only, trained', false, true),
  ...withReceiver('reset_seq_rx_rx_cruclk', 'receive only with rx_cruclk', false, false),
  defineSequencer('reset_seq_tx', 'transmit only', { transmits: true }),
];
