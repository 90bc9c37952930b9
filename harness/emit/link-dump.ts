import type { Port } from '../../models/model.js';
import type { AtomicFile } from '../files/atomic-file.js';
import { parameterWires } from '../replay/parameter-wires.js';
import { DumpBuffer, netOf, phraseOf, type Net, type NetGroup, type Phrase } from './dump-buffer.js';
import { END_NAMES, EVERY_CLOCK, LINK_CLOCKS, type Link } from './link.js';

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

interface ClockNet {
  readonly code: string;
  readonly clock: number;
  readonly width: number;
}

function clockRecord({ code, clock, width }: ClockNet, levels: number): string {
  const digits = String((levels >> clock) & 1).repeat(width);
  return width > 1 ? `b${digits} ${code}\n` : `${digits}${code}\n`;
}

/** Runs a link into VCD. Ports on one clock share a net, and the parameters are wires, as in a dump of the twin. */
export class LinkDump {
  private readonly buffer: DumpBuffer;
  /** What to write, indexed by the clocks that changed and above them the new levels. */
  private readonly clockChanges: readonly Phrase[];
  private readonly groups: readonly NetGroup[];

  /** `ports` are those to dump of each end. */
  constructor(
    private readonly link: Link,
    ports: readonly Port[],
    file: AtomicFile,
  ) {
    let codes = 0;
    const clockNets = new Map<string, ClockNet>();
    const clockNet = (clock: number, width: number): ClockNet => {
      const key = `${clock} ${width}`;
      const net = clockNets.get(key) ?? { code: codeOf(codes++), clock, width };
      clockNets.set(key, net);
      return net;
    };
    const ends = link.ends.map(({ model, clockOf }) => {
      const byClocks = new Map<number, Net[]>();
      const nets = ports.map((port): Net | ClockNet => {
        const { name, width, clock = '' } = port;
        if (name in clockOf) return clockNet(link.sameClocks[clockOf[name]], width);
        const net = netOf(port, codeOf(codes++));
        const clocks = clock in clockOf ? 1 << link.sameClocks[clockOf[clock]] : EVERY_CLOCK;
        byClocks.set(clocks, [...(byClocks.get(clocks) ?? []), net]);
        return net;
      });
      // No pin holds -1, so every net is written the first time.
      const last = new Int32Array(model.pins.length).fill(-1);
      return { nets, groups: [...byClocks].map(([clocks, own]) => ({ pins: model.pins, last, clocks, nets: own })) };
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
    file.write(`${lines.join('\n')}\n`);

    this.buffer = new DumpBuffer(file);
    this.clockChanges = Array.from({ length: 1 << (2 * LINK_CLOCKS) }, (_, index) => {
      const changed = [...clockNets.values()].filter(({ clock }) => (index >> clock) & 1);
      return phraseOf(changed.map((net) => clockRecord(net, index >> LINK_CLOCKS)).join(''));
    });
    this.groups = ends.flatMap(({ groups }) => groups);
    for (const net of clockNets.values()) this.buffer.writeText(clockRecord(net, 0));
    for (const group of this.groups) this.buffer.writeChanges(group);
    this.buffer.writeText('$end\n');
  }

  runTo(cycle: number): void {
    const { link, buffer, clockChanges, groups } = this;
    while (link.cycles < cycle) {
      const before = link.levels;
      const moved = link.advance();
      buffer.writeTime(link.time);
      buffer.writePhrase(clockChanges[(link.levels ^ before) | (link.levels << LINK_CLOCKS)]);
      if (moved === 0) continue;
      for (let at = 0; at < groups.length; at++) if (groups[at].clocks & moved) buffer.writeChanges(groups[at]);
    }
    buffer.flush();
  }
}
