import type { Port } from '../model.js';

export type PortOptions = Partial<Omit<Port, 'name' | 'direction' | 'width' | 'pin' | 'description'>>;

/** Collects a model's ports and gives each its place in the pins. */
export class PortTable {
  readonly ports: Port[] = [];
  private size = 0;

  /** Adds a port with `bits` in each slice, and returns its first pin. */
  add(direction: Port['direction'], name: string, bits: number, description: string, options: PortOptions): number {
    const { slices = 1, kind = 'data' } = options;
    const pin = this.size;
    this.ports.push({ ...options, name, direction, width: bits * slices, slices, pin, kind, description });
    this.size += slices;
    return pin;
  }

  addState(name: string, labels: readonly string[], description: string, options: PortOptions): number {
    const bits = Math.max(1, Math.ceil(Math.log2(labels.length)));
    return this.add('output', name, bits, description, { ...options, kind: 'state', labels });
  }

  /** Pins with every input unconnected. */
  createPins(): Int32Array {
    const pins = new Int32Array(this.size);
    for (const { pin, slices, open = 0 } of this.ports) pins.fill(open, pin, pin + slices);
    return pins;
  }
}
