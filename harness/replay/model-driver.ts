import type { Model, Port } from '../../models/model.js';
import { formatTime, type Cursor, type Recorder, type Selection, type Time } from '../../vcd/index.js';
import { UserError } from '../user-error.js';
import { InputPins, type InputPin } from './input-pins.js';
import { sliceName } from './port-signals.js';
import { PinRecorder } from './recorder.js';

const MOST_EVENTS_BETWEEN_STEPS = 1_000_000;

export interface DriverSetup {
  readonly model: Model;
  /** At the dump's first step, which gives the inputs their levels and holds no clock edge. */
  readonly cursor: Cursor;
  readonly scope: string;
  readonly selections: ReadonlyMap<Port, Selection>;
  /** Model ticks in one unit of the dump's time. */
  readonly ticksPerUnit: number;
  /** Each has the model's ports as its first signals, and counts time in ticks. */
  readonly targets: readonly Recorder[];
}

/** Steps a model through the input changes of a dump, and records its pins. */
export class ModelDriver {
  private readonly model: Model;
  private readonly cursor: Cursor;
  private readonly targets: readonly Recorder[];
  private readonly inputs: InputPins;
  private readonly outputs: readonly PinRecorder[];
  private readonly inputHasRisen: Uint8Array;
  private nextEvent = Infinity;

  constructor(private readonly setup: DriverSetup) {
    const { model, cursor, targets } = setup;
    this.model = model;
    this.cursor = cursor;
    this.targets = targets;
    this.inputs = new InputPins(cursor, model.ports, setup.selections);
    this.inputHasRisen = new Uint8Array(model.pins.length);
    const isOutput = ({ direction }: Port): boolean => direction === 'output';
    this.outputs = targets.map((target) => new PinRecorder(target, model.pins, model.ports, { only: isOutput }));

    const time = this.ticks(cursor.time);
    for (const input of this.inputs.all) model.pins[input.pin] = input.isClock ? 0 : input.value;
    model.settle?.(time);
    this.endInstant(time);
    for (const input of this.inputs.all) this.recordInput(input);
    if (this.nextEvent <= time) this.stepEvent(time);
  }

  /** Takes the dump's next step, and before it every event that the model has scheduled. */
  advance(): void {
    const { cursor, inputs } = this;
    const time = this.ticks(cursor.nextTime);
    if (inputs.unknownSince.size > 0) this.refuseUnknownInputs();
    for (let events = 0; this.nextEvent < time; events++) {
      if (events === MOST_EVENTS_BETWEEN_STEPS) this.refuseSilence();
      this.stepEvent(this.nextEvent);
    }
    cursor.advance();
    const changes = inputs.update();
    if (changes > 0) this.applyInputs(time, changes);
    if (this.nextEvent <= time) this.stepEvent(time);
  }

  /** Brings the recorders to the dump's last time. */
  end(): void {
    for (const input of this.inputs.unknownSince.keys()) {
      if (!input.wasEverKnown && input.isClock && this.matters(input)) this.refuse(input, 'is x throughout');
    }
    for (const target of this.targets) target.at(this.ticks(this.cursor.time));
  }

  /** Whether some bit of a pin has gone from 0 to 1. */
  hasRisen(pin: number): boolean {
    return this.inputHasRisen[pin] === 1 || this.outputs[0].hasRisen(pin);
  }

  private stepEvent(time: number): void {
    this.model.step(time);
    this.endInstant(time);
  }

  private applyInputs(time: number, changes: number): void {
    const { model } = this;
    const { pins } = model;
    const { changed } = this.inputs;
    let isDue = this.nextEvent <= time;
    for (let at = 0; at < changes; at++) {
      const { isClock, rose, pin } = changed[at];
      if (!isClock || !rose) continue;
      pins[pin] = this.inputHasRisen[pin] = 1;
      isDue = true;
    }
    if (isDue) model.step(time);
    let needsSettling = false;
    for (let at = 0; at < changes; at++) {
      const { isClock, value, pin } = changed[at];
      pins[pin] = isClock ? 0 : value;
      needsSettling ||= !isClock;
    }
    if (needsSettling) model.settle?.(time);
    this.endInstant(time);
    for (let at = 0; at < changes; at++) this.recordInput(changed[at]);
  }

  private endInstant(time: number): void {
    for (let index = 0; index < this.targets.length; index++) {
      this.targets[index].at(time);
      this.outputs[index].record();
    }
    this.nextEvent = this.model.nextEventTime?.() ?? Infinity;
  }

  private recordInput({ signal, lsb, width, value }: InputPin): void {
    for (const target of this.targets) target.setSlice(signal, lsb, width, value);
  }

  private ticks(time: Time): number {
    const ticks = Number(time) * this.setup.ticksPerUnit;
    if (ticks <= Number.MAX_SAFE_INTEGER) return ticks;
    throw new UserError(
      `${this.cursor.trace.name} reaches ${this.format(time)}, past the model's limit of 2^53 time steps. ` +
        'Does the test bench lack a `timescale?',
    );
  }

  private matters(input: InputPin): boolean {
    return !input.port.unused && this.model.ignores?.(input.pin) !== true;
  }

  private refuseUnknownInputs(): void {
    for (const [input, since] of this.inputs.unknownSince) {
      // A clock may take a while to start.
      if ((input.isClock && !input.wasEverKnown) || !this.matters(input)) continue;
      const now = this.cursor.time;
      this.refuse(input, `is x at ${this.format(now)}${since === now ? '' : ` (since ${this.format(since)})`}`);
    }
  }

  private refuse({ port, slice }: InputPin, state: string): never {
    throw new UserError(
      `input ${this.setup.scope}.${sliceName(port, slice, 1)} ${state}, so the outputs cannot be predicted. ` +
        'Give whatever drives it an initial value or a reset: registers power up at 0 in the device, ' +
        'but at x in a simulator.',
    );
  }

  private refuseSilence(): never {
    const { trace, time, nextTime } = this.cursor;
    throw new UserError(
      `${trace.name} holds no change from ${this.format(time)} to ${this.format(nextTime)}, ` +
        `while the model's clocks run for over ${MOST_EVENTS_BETWEEN_STEPS} edges. Is part of the dump missing?`,
    );
  }

  private format(time: Time): string {
    return formatTime(time, this.cursor.trace.header.timescale);
  }
}
