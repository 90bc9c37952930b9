import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { testWith } from '../support/optional.js';
import { scratchFolder } from '../support/scratch.js';

const SCRIPT = `
puts "\\tview\\t[gtkwave::getNamedMarker A]\\t[gtkwave::getWindowStartTime]\\t[gtkwave::getWindowEndTime]"
for {set n 0} {$n < [gtkwave::getTotalNumTraces]} {incr n} {
  puts "\\ttrace\\t[gtkwave::getTraceNameFromIndex $n]\\t[gtkwave::getTraceValueAtMarkerFromIndex $n]"
}
gtkwave::/File/Quit
`;

let opened = 0;

export const testWithGtkwave = testWith('gtkwave', 'xvfb-run');

/** What real GTKWave shows of a save file, opened from another folder. */
export async function openInGtkwave(saveFile: string) {
  const cwd = scratchFolder({ 'ask.tcl': SCRIPT });
  // Tests run side by side, and would race for the first free display.
  const display = String(100 + 10 * (process.pid % 2000) + opened++);
  const args = ['-n', display, '-a', 'gtkwave', '-S', 'ask.tcl', saveFile];
  const { stdout } = await promisify(execFile)('xvfb-run', args, { cwd, timeout: 120_000 });
  const rows = (kind: string) =>
    stdout
      .split('\n')
      .map((line) => line.split('\t'))
      .filter((row) => row[1] === kind)
      .map((row) => row.slice(2));
  const [marker, start, end] = rows('view')[0].map(Number);
  return {
    marker,
    start,
    end,
    traces: rows('trace').map(([name, value]) => (value ? `${name} = ${value.replace(/^\?[A-Za-z]+\?/, '')}` : name)),
  };
}
