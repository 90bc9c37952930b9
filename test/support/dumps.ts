import { Cursor, Nets, parseDump, selectNet, type OpenOptions, type Trace } from '../../vcd/index.js';

/**
 * A small dump. `variables` is like `clk=! data:8=" dut.volts:real=#`, where a name may end in a range.
 * Every variable lies under the scope `tb` unless `root` says otherwise.
 */
export function dump(variables: string, body: string, { timescale = '1ns', root = 'tb' } = {}): string {
  const declarations = variables.split(' ').map((variable) => {
    const [, path, range = '', shape = '1', code] = /^(.+?)(\[[\d:]+\])?(?::(\w+))?=(.+)$/.exec(variable)!;
    const scopes = `${root}.${path}`.split('.').filter(Boolean);
    const name = scopes.pop();
    const kind = /^\d/.test(shape) ? `wire ${shape}` : `${shape} 1`;
    const opening = scopes.map((scope) => `$scope module ${scope} $end `).join('');
    return `${opening}$var ${kind} ${code} ${name} ${range} $end ${'$upscope $end '.repeat(scopes.length)}`;
  });
  return `${timescale && `$timescale ${timescale} $end`} ${declarations.join(' ')} $enddefinitions $end\n${body}\n`;
}

/** Every signal's settled changes, as `time:value` with spaces between. A signal that stays x has none. */
export async function changesOf(trace: Trace): Promise<Record<string, string>> {
  const cursor = new Cursor(trace);
  const signals = new Nets(trace.header).all.map((net) => {
    const selection = selectNet(net);
    return { path: net.path, selection, value: cursor.values.text(selection), changes: [] as string[] };
  });
  try {
    while (cursor.ready || (await cursor.fill())) {
      cursor.advance();
      for (const signal of signals) {
        const value = cursor.values.text(signal.selection);
        if (value !== signal.value) signal.changes.push(`${cursor.time}:${value}`);
        signal.value = value;
      }
    }
  } finally {
    await trace.close();
  }
  return Object.fromEntries(signals.map(({ path, changes }) => [path, changes.join(' ')]));
}

export async function read(content: string | Iterable<Uint8Array>, options?: OpenOptions) {
  return changesOf(await parseDump('in.vcd', content, options));
}

/** Cuts bytes into chunks of the given sizes, over and over. */
export function* chunked(bytes: Uint8Array, sizes: readonly number[]) {
  for (let at = 0, turn = 0; at < bytes.length; turn++) yield bytes.subarray(at, (at += sizes[turn % sizes.length]));
}
