import type { Port } from '../../models/model.js';
import { CELLS_PER_WORD, type Cursor, type Selection, type Values } from '../../vcd/index.js';

/** One slice of an input port, and what the dump last gave it. */
export interface InputPin {
  readonly port: Port;
  readonly slice: number;
  readonly pin: number;
  readonly lsb: number;
  readonly width: number;
  readonly isClock: boolean;
  /** The port's place among the model's ports. */
  readonly signal: number;
  /** Absent if the dump lacks the port, which then counts as unconnected. */
  readonly selection: Selection | undefined;
  value: number;
  /** Whether a bit is x. Such a bit reads as unconnected, like a z. */
  isUnknown: boolean;
  /** Whether a bit is neither 0 nor 1. */
  isUndriven: boolean;
  wasEverKnown: boolean;
  /** Whether the last change took bit 0 from 0 to 1. */
  rose: boolean;
}

/** Follows a model's input ports through a dump. */
export class InputPins {
  readonly all: InputPin[];
  /** Its first entries are the pins that the last `update` changed. */
  readonly changed: InputPin[];
  /** The pins in use that are x at present, and the dump time since when. */
  readonly unknownSince = new Map<InputPin, Cursor['time']>();
  private readonly byWord: (InputPin[] | undefined)[];

  constructor(
    private readonly cursor: Cursor,
    ports: readonly Port[],
    selections: ReadonlyMap<Port, Selection>,
  ) {
    this.all = ports.flatMap((port, signal) => (port.direction === 'input' ? pinsOf(port, signal, selections) : []));
    this.changed = [...this.all];
    this.byWord = new Array<undefined>(cursor.values.cells.length / CELLS_PER_WORD).fill(undefined);
    for (const input of this.all) {
      for (const { cell } of input.selection?.pieces ?? []) (this.byWord[cell / CELLS_PER_WORD] ??= []).push(input);
      this.read(input);
    }
  }

  /** Takes in the step that the cursor applied last. Returns how many pins changed. */
  update(): number {
    const { batch, from, to } = this.cursor;
    let count = 0;
    for (let at = from; at < to; at += 2) {
      const cell = batch.records[at];
      const inputs = cell < 0 ? undefined : this.byWord[cell >>> 2];
      if (inputs) for (const input of inputs) if (this.read(input)) this.changed[count++] = input;
    }
    return count;
  }

  private read(input: InputPin): boolean {
    const { selection, lsb, width } = input;
    if (!selection) return false;
    const { values } = this.cursor;
    let value = values.bits(selection, lsb, width);
    let isUnknown = false;
    const isUndriven = values.unknown(selection, lsb, width) !== 0;
    if (isUndriven) ({ value, isUnknown } = resolve(input, values, selection));
    if (isUnknown !== input.isUnknown && !input.port.unused) {
      input.isUnknown = isUnknown;
      if (isUnknown) this.unknownSince.set(input, this.cursor.time);
      else this.unknownSince.delete(input);
    }
    input.wasEverKnown ||= !isUnknown;
    if (value === input.value && isUndriven === input.isUndriven) return false;
    input.isUndriven = isUndriven;
    input.rose = (value & ~input.value & 1) === 1;
    input.value = value;
    return true;
  }
}

function pinsOf(port: Port, signal: number, selections: ReadonlyMap<Port, Selection>): InputPin[] {
  const width = port.width / port.slices;
  return Array.from({ length: port.slices }, (_, slice) => ({
    port,
    slice,
    pin: port.pin + slice,
    lsb: slice * width,
    width,
    isClock: port.kind === 'clock',
    signal,
    selection: selections.get(port),
    value: port.open ?? 0,
    isUnknown: false,
    isUndriven: false,
    wasEverKnown: false,
    rose: false,
  }));
}

/** Reads a slice that holds more than 0 and 1. VHDL's L and H are levels. */
function resolve(input: InputPin, values: Values, selection: Selection): { value: number; isUnknown: boolean } {
  const states = values.text(selection);
  let value = 0;
  let isUnknown = false;
  for (let bit = 0; bit < input.width; bit++) {
    const state = states[states.length - 1 - input.lsb - bit];
    if ('1h'.includes(state)) value |= 1 << bit;
    else if (!'0l'.includes(state)) value |= (input.port.open ?? 0) & (1 << bit);
    isUnknown ||= !'01lhz'.includes(state);
  }
  return { value, isUnknown };
}
