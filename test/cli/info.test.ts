import test from 'ava';
import { withProgress } from '../../harness/cli/progress.js';
import { runCli } from '../support/cli.js';
import { dump } from '../support/dumps.js';

const input = dump('a=! b=! v[0:3]:4="', '#0 1! 1! b1 " #18446744073709551616', { timescale: '10 ps' });

test('info --json counts declarations and records as written, and keeps the end time exact', async (t) => {
  const facts = (await runCli(['info', '-', '--json'], { input })).json();
  t.like(facts, { timescale: '10ps', variables: 3, changes: 3, endTime: '18446744073709551616' });
  t.deepEqual(facts.signals[2], { name: 'tb.v[0:3]', kind: 'wire', width: 4 });
});

test('info lists the facts and the signals, with no progress in a pipe', async (t) => {
  const { status, stdout, stderr } = await runCli(['info', '-'], { input });
  t.deepEqual([status, stderr], [0, '']);
  t.regex(stdout, /end time +184467440737095516160ps\n\nwire +1 +tb\.a\n/);
});

test('progress shows on a terminal after a while, and is wiped at the end', async (t) => {
  process.env.TERM = 'xterm';
  const shown = async (isTTY: boolean) => {
    let time = 0;
    const written: string[] = [];
    const work = async (report: (done: number) => void) => {
      for (time of [100, 2000, 2010]) report(time / 4000);
    };
    await withProgress('Reading', work, { isTTY, write: (text) => written.push(String(text)) > 0 }, () => time);
    return written;
  };
  t.deepEqual(await shown(true), ['\r\x1b[KReading: 50%, 2 s', '\r\x1b[K']);
  t.deepEqual(await shown(false), []);
});
