import type { Port } from '../../models/model.js';
import { AtomicFile } from '../files/atomic-file.js';
import { writeLayout, type LayoutSignal } from '../reports/layout.js';
import { LinkDump } from './link-dump.js';
import { END_NAMES, type Link } from './link.js';
import { runLink, type Progress } from './run-link.js';

/** GTKWave opens on the last of these cycles, by when the link is up. */
const CYCLES_IN_VIEW = 24;
const LATEST_CYCLE_IN_VIEW = 2000;

interface VcdOptions {
  readonly path: string;
  readonly cycles: number;
  /** Also dump the state machines inside. */
  readonly states?: boolean;
  readonly onProgress?: Progress;
}

function layoutSignal(
  scope: string,
  { name, direction, kind, width, slices, clock, labels, display }: Port,
): LayoutSignal {
  return {
    name: `${scope}.${name}`,
    role: kind === 'clock' || kind === 'state' ? kind : direction === 'input' ? 'input' : 'compared',
    type: 'bits',
    width,
    clock: clock && `${scope}.${clock}`,
    labels: slices === 1 ? labels : undefined,
    display: display?.as === 'byte' ? { as: 'byte', ctrl: `${scope}.${display.ctrl}` } : display,
  };
}

/** Runs the link into a dump, and writes a GTKWave file beside it. Returns both paths. */
export async function writeVcd(
  link: Link,
  { path, cycles, states = false, onProgress }: VcdOptions,
): Promise<string[]> {
  const ports = link.ends[0].model.ports.filter(({ kind, unused }) => !unused && (states || kind !== 'state'));
  const file = new AtomicFile(path);
  try {
    const dump = new LinkDump(link, ports, file);
    await runLink(link, cycles, (cycle) => dump.runTo(cycle), onProgress);
    file.commit();
  } finally {
    file.discard();
  }
  const timeOf = (cycle: number): bigint => BigInt(Math.round((link.time * Math.max(0, cycle)) / cycles));
  const last = Math.min(cycles, LATEST_CYCLE_IN_VIEW);
  const signals = END_NAMES.flatMap((end) => ports.map((port) => layoutSignal(`link.${end}`, port)));
  return [path, ...writeLayout({ dump: path, start: timeOf(last - CYCLES_IN_VIEW), end: timeOf(last), signals })];
}
