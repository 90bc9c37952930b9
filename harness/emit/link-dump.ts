import type { Port } from '../../models/model.js';
import { pinsOf } from '../benches/rows.js';
import { parameterWires } from '../replay/parameter-wires.js';
import { DumpBuffer, NetGroup, phraseOf, type Net, type Phrase } from './dump-buffer.js';
import { END_NAMES, LINK_CLOCKS, type Link } from './link.js';

/** The printable characters after `$`. */
const FIRST_CHARACTER = 37;
const CHARACTERS = 90;

function codeOf(index: number): string {
  const digits = index < CHARACTERS ? [index] : [Math.floor(index / CHARACTERS), index % CHARACTERS];
  return String.fromCharCode(...digits.map((digit) => FIRST_CHARACTER + digit));
}

function declaration(name: string, width: number, code: string): string {
  return `$var wire ${width} ${code} ${name}${width > 1 ? ` [${width - 1}:0]` : ''} $end`;
}

/** A clock net's pins all hold the number of its clock. */
function clockRecord({ pins, code }: Net, levels: number): string {
  const digits = pins.map((clock) => (levels >> clock) & 1).join('');
  return pins.length > 1 ? `b${digits} ${code}\n` : `${digits}${code}\n`;
}

/** Runs a link into VCD. Ports on one clock share a net, and the parameters are wires, as in a dump of the twin. */
export class LinkDump {
  private readonly buffer: DumpBuffer;
  /** What to write, indexed by the clocks that changed and above them the new levels. */
  private readonly clockChanges: readonly Phrase[];
  private readonly near: NetGroup;
  private readonly far: NetGroup;

  /** `ports` are those to dump of each end. */
  constructor(
    private readonly link: Link,
    ports: readonly Port[],
    output: (bytes: Uint8Array) => void,
  ) {
    let codes = 0;
    const clockNets = new Map<string, Net>();
    const clockNet = (clock: number, width: number): Net => {
      const key = `${clock} ${width}`;
      const net = clockNets.get(key) ?? { code: codeOf(codes++), pins: Array<number>(width).fill(clock), sliceBits: 1 };
      clockNets.set(key, net);
      return net;
    };
    const ends = link.ends.map(({ model, clockOf }) => {
      const nets = ports.map((port): Net => {
        if (port.name in clockOf) return clockNet(clockOf[port.name], port.width);
        return { code: codeOf(codes++), pins: pinsOf([port]), sliceBits: port.width / port.slices };
      });
      const own = nets.filter((_, at) => !(ports[at].name in clockOf));
      return { nets, group: new NetGroup(model.pins, own) };
    });
    const wires = parameterWires(link.parameters).map((wire) => ({ ...wire, code: codeOf(codes++) }));
    const scopes = ends.flatMap(({ nets }, side) => [
      `$scope module ${END_NAMES[side]} $end`,
      ...ports.map(({ name, width }, at) => declaration(name, width, nets[at].code)),
      ...wires.map(({ name, width, code }) => declaration(name, width, code)),
      '$upscope $end',
    ]);
    const lines = [
      ...['$version gxb-cosim $end', '$timescale 1ps $end', '$scope module link $end', ...scopes, '$upscope $end'],
      ...['$enddefinitions $end', '#0', '$dumpvars', ...wires.map(({ bits, code }) => `b${bits} ${code}`)],
    ];
    output(Buffer.from(`${lines.join('\n')}\n`));

    this.buffer = new DumpBuffer(output);
    this.clockChanges = Array.from({ length: 1 << (2 * LINK_CLOCKS) }, (_, index) => {
      const changed = [...clockNets.values()].filter(({ pins: [clock] }) => (index >> clock) & 1);
      return phraseOf(changed.map((net) => clockRecord(net, index >> LINK_CLOCKS)).join(''));
    });
    [this.near, this.far] = ends.map(({ group }) => group);
    for (const net of clockNets.values()) this.buffer.writeText(clockRecord(net, 0));
    for (const { group } of ends) this.buffer.writeChanges(group);
    this.buffer.writeText('$end\n');
  }

  runTo(cycle: number): void {
    const { link, buffer, clockChanges, near, far } = this;
    while (link.cycles < cycle) {
      const before = link.levels;
      const pinsMoved = link.advance();
      buffer.writeTime(link.time);
      buffer.writePhrase(clockChanges[(link.levels ^ before) | (link.levels << LINK_CLOCKS)]);
      if (!pinsMoved) continue;
      buffer.writeChanges(near);
      buffer.writeChanges(far);
    }
    buffer.flush();
  }
}
