/** The transitions that each state machine can make without a reset, copied from the diagrams and not from the models. */

type Diagram = Readonly<Record<string, string>>;

const SYNCHRONIZED: Diagram = {
  SYNC_ACQUIRED_1: 'SYNC_ACQUIRED_1 SYNC_ACQUIRED_2',
  SYNC_ACQUIRED_2: 'SYNC_ACQUIRED_2A SYNC_ACQUIRED_3',
  SYNC_ACQUIRED_2A: 'SYNC_ACQUIRED_2A SYNC_ACQUIRED_1 SYNC_ACQUIRED_3',
  SYNC_ACQUIRED_3: 'SYNC_ACQUIRED_3A SYNC_ACQUIRED_4',
  SYNC_ACQUIRED_3A: 'SYNC_ACQUIRED_3A SYNC_ACQUIRED_2 SYNC_ACQUIRED_4',
  SYNC_ACQUIRED_4: 'SYNC_ACQUIRED_4A LOSS_OF_SYNC',
  SYNC_ACQUIRED_4A: 'SYNC_ACQUIRED_4A SYNC_ACQUIRED_3 LOSS_OF_SYNC',
};

const STROBE = 'STROBE_TXPLL_LOCKED';
const RANDOM_IDLE = 'SEND_DATA SEND_RANDOM_K SEND_RANDOM_R';
const ANY_RECEIVE_STATE = 'LOCAL_FAULT_INDICATE IDLE_MODE DATA_MODE RATE_MATCH_FAILED';

const DIAGRAMS: Readonly<Record<string, Diagram>> = {
  // Figure 6-7.
  sync36: {
    LOSS_OF_SYNC: 'LOSS_OF_SYNC COMMA_DETECT_1',
    COMMA_DETECT_1: 'ACQUIRE_SYNC_1 LOSS_OF_SYNC',
    ACQUIRE_SYNC_1: 'ACQUIRE_SYNC_1 COMMA_DETECT_2 LOSS_OF_SYNC',
    COMMA_DETECT_2: 'ACQUIRE_SYNC_2 LOSS_OF_SYNC',
    ACQUIRE_SYNC_2: 'ACQUIRE_SYNC_2 COMMA_DETECT_3 LOSS_OF_SYNC',
    COMMA_DETECT_3: 'SYNC_ACQUIRED_1 LOSS_OF_SYNC',
    ...SYNCHRONIZED,
  },
  // Figure 5-6.
  sync48: {
    LOSS_OF_SYNC: 'LOSS_OF_SYNC COMMA_DETECT_1',
    COMMA_DETECT_1: 'COMMA_DETECT_1 COMMA_DETECT_2 LOSS_OF_SYNC',
    COMMA_DETECT_2: 'COMMA_DETECT_2 COMMA_DETECT_3 LOSS_OF_SYNC',
    COMMA_DETECT_3: 'COMMA_DETECT_3 SYNC_ACQUIRED_1 LOSS_OF_SYNC',
    ...SYNCHRONIZED,
  },
  // Figure 5-8. A lane that loses synchronization ends alignment in any state.
  deskew: {
    LOSS_OF_ALIGNMENT: 'LOSS_OF_ALIGNMENT ALIGN_DETECT_1',
    ALIGN_DETECT_1: 'ALIGN_DETECT_1 ALIGN_DETECT_2 LOSS_OF_ALIGNMENT',
    ALIGN_DETECT_2: 'ALIGN_DETECT_2 ALIGN_DETECT_3 LOSS_OF_ALIGNMENT',
    ALIGN_DETECT_3: 'ALIGN_DETECT_3 ALIGN_ACQUIRED_1 LOSS_OF_ALIGNMENT',
    ALIGN_ACQUIRED_1: 'ALIGN_ACQUIRED_1 ALIGN_ACQUIRED_2 LOSS_OF_ALIGNMENT',
    ALIGN_ACQUIRED_2: 'ALIGN_ACQUIRED_2 ALIGN_ACQUIRED_1 ALIGN_ACQUIRED_3 LOSS_OF_ALIGNMENT',
    ALIGN_ACQUIRED_3: 'ALIGN_ACQUIRED_3 ALIGN_ACQUIRED_2 ALIGN_ACQUIRED_4 LOSS_OF_ALIGNMENT',
    ALIGN_ACQUIRED_4: 'ALIGN_ACQUIRED_4 ALIGN_ACQUIRED_3 LOSS_OF_ALIGNMENT',
  },
  // Figure 5-17.
  xgmii_transmit: {
    SEND_DATA: 'SEND_DATA SEND_A SEND_K',
    SEND_A: 'SEND_DATA SEND_Q SEND_RANDOM_R',
    SEND_K: 'SEND_DATA SEND_RANDOM_R',
    SEND_Q: 'SEND_DATA SEND_RANDOM_R',
    SEND_RANDOM_K: `${RANDOM_IDLE} SEND_RANDOM_A`,
    SEND_RANDOM_R: `${RANDOM_IDLE} SEND_RANDOM_A`,
    SEND_RANDOM_A: `${RANDOM_IDLE} SEND_RANDOM_Q`,
    SEND_RANDOM_Q: RANDOM_IDLE,
  },
  // A failure of the rate matcher lasts until reset.
  xgmii_receive: {
    LOCAL_FAULT_INDICATE: ANY_RECEIVE_STATE,
    IDLE_MODE: ANY_RECEIVE_STATE,
    DATA_MODE: ANY_RECEIVE_STATE,
    RATE_MATCH_FAILED: 'RATE_MATCH_FAILED',
  },
  // Chapter 9. `sync_reset` is an ordinary input of these, and leads to STROBE_TXPLL_LOCKED.
  transmit_sequencer: { IDLE: `IDLE ${STROBE}`, [STROBE]: `${STROBE} IDLE` },
  duplex_sequencer: { IDLE: `IDLE ${STROBE}`, [STROBE]: `${STROBE} STABLE_TX_PLL`, STABLE_TX_PLL: `IDLE ${STROBE}` },
  trained_sequencer: {
    IDLE: `IDLE ${STROBE}`,
    [STROBE]: `${STROBE} STABLE_TX_PLL`,
    STABLE_TX_PLL: `STABLE_TX_PLL WAIT_STATE ${STROBE}`,
    WAIT_STATE: `WAIT_STATE STABLE_TX_PLL IDLE ${STROBE}`,
  },
  verifier: { HUNT: 'HUNT CHECK', CHECK: 'CHECK DONE', DONE: 'DONE' },
};

/** In the quad, the first aligned column is always the ||A|| that completed the alignment. */
export const UNREACHABLE_IN_QUAD = ['LOCAL_FAULT_INDICATE -> DATA_MODE'];

export interface Machine {
  readonly name: string;
  readonly transitions: readonly (readonly [from: string, to: string])[];
}

/** The machine that has just these states. */
export function machineOf(labels: readonly string[]): Machine | undefined {
  for (const [name, diagram] of Object.entries(DIAGRAMS)) {
    if (Object.keys(diagram).length !== labels.length || !labels.every((label) => label in diagram)) continue;
    const transitions = labels.flatMap((from) => diagram[from].split(' ').map((to) => [from, to] as const));
    return { name, transitions };
  }
  return undefined;
}
