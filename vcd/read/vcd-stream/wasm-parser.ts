import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Writable } from 'node:stream';

/** The parts of vcd-stream that we use. The package has no types. */
export type DeclarationTree =
  | { readonly kind: 'scope'; readonly name?: string; readonly body: readonly DeclarationTree[] }
  | { readonly kind: 'var'; readonly name: string; readonly size: number; readonly link: string };

type OnChange = (code: string, time: bigint, command: number, value?: bigint, mask?: bigint) => void;
type WasmFunction = (...args: unknown[]) => number;

interface WasmModule {
  cwrap: (name: string, ...signature: unknown[]) => WasmFunction;
}

interface Parser extends Writable {
  readonly info: { readonly timescale?: string; readonly wires: DeclarationTree };
  readonly change: { any(listener: OnChange): void };
  getTime(): bigint;
}

/** vcd-stream copies each write onto a stack of 64 KiB. */
const WRITE_BYTES = 1 << 14;
const FIRST_SCALAR_COMMAND = 14;
const SCALAR_STATES = '01xxzzuuwwllhh-';

/** A vector as vcd-stream gives it: two numbers, with no trace of leading zeros. */
function digitsOf(value: bigint, mask: bigint): string {
  const levels = value.toString(2);
  if (mask === 0n) return levels;
  const unknowns = mask.toString(2).padStart(levels.length, '0');
  const padded = levels.padStart(unknowns.length, '0');
  return Array.from(padded, (level, at) => '01xz'[2 * Number(unknowns[at]) + Number(level)]).join('');
}

/** The WebAssembly build of vcd-stream, which works without a compiler. One instance reads one file. */
export class WasmParser {
  private constructor(
    private readonly parser: Parser,
    private readonly status: { error: number },
  ) {}

  static async create(onChange: (code: string, digits: string) => void): Promise<WasmParser> {
    const require = createRequire(import.meta.url);
    const createModule = require('vcd-stream/out/vcd.js') as (options: object) => Promise<WasmModule>;
    const wrap = require('vcd-stream/lib/web-vcd-parser.js') as (module: WasmModule) => Promise<Parser>;
    const module = await createModule({ wasmBinary: readFileSync(require.resolve('vcd-stream/out/vcd.wasm')) });
    // The wrapper would print a parse error on standard output and carry on, so the error is taken before it gets there.
    const status = { error: 0 };
    const { cwrap } = module;
    module.cwrap = (name, ...signature) => {
      const call = cwrap(name, ...signature);
      if (name !== 'execute') return call;
      return (...args) => {
        status.error ||= call(...args);
        return 0;
      };
    };
    const parser = await wrap(module);
    parser.change.any((code, _time, command, value, mask = 0n) =>
      onChange(code, value === undefined ? SCALAR_STATES[command - FIRST_SCALAR_COMMAND] : digitsOf(value, mask)),
    );
    return new WasmParser(parser, status);
  }

  get declarations(): Parser['info'] {
    return this.parser.info;
  }

  get time(): bigint {
    return this.parser.getTime();
  }

  /** Parses Latin-1 text. False if vcd-stream has stopped at an error. */
  write(text: string): boolean {
    for (let at = 0; at < text.length; at += WRITE_BYTES) {
      this.parser._write(Buffer.from(text.slice(at, at + WRITE_BYTES), 'latin1'), 'latin1', () => undefined);
    }
    return this.status.error === 0;
  }
}
