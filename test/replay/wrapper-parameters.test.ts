import test from 'ava';
import { join } from 'node:path';
import { readWrapperParameters, type WrapperOptions } from '../../harness/replay/wrapper-parameters.js';
import { scratchFolder } from '../support/scratch.js';

const WRAPPER = `// defparam gxb.protocol = "SONET";
module wrapper(inclk, tx_out);
  input [0:0] inclk; output [0:0] tx_out;
  altgxb gxb(.inclk(inclk), .tx_out(tx_out));
  other helper(inclk);
  defparam
    gxb.OPERATION_MODE = "DUPLEX", /* gxb.protocol = "XAUI", */
    gxb.intended_device_family = "Stratix GX",
    helper.channel_width = 20,
    gxb.data_rate = 3187.5;
  defparam gxb.pll_inclock_period = 8_000, gxb.channel_width = 5'h10;
endmodule
`;
const PARAMETERS = {
  operation_mode: 'DUPLEX',
  intended_device_family: 'Stratix GX',
  data_rate: 3187.5,
  pll_inclock_period: 8000,
  channel_width: 16,
};

const read = (content: string | Uint8Array, options: Partial<WrapperOptions> = {}) =>
  readWrapperParameters(join(scratchFolder({ 'gxb.v': content }), 'gxb.v'), { module: 'altgxb', ...options });

test("a wrapper's defparams are read, and not those of comments or of other instances", (t) => {
  t.deepEqual(read(WRAPPER), PARAMETERS);
});

test('line endings, a byte-order mark and UTF-16 change nothing', (t) => {
  for (const ending of ['\r\n', '\r']) t.deepEqual(read(WRAPPER.replaceAll('\n', ending)), PARAMETERS);
  t.deepEqual(read(`\ufeff${WRAPPER}`), PARAMETERS);
  t.deepEqual(read(Buffer.from(`\ufeff${WRAPPER}`, 'utf16le')), PARAMETERS);
});

test('a parameter list is read like defparams', (t) => {
  const text = 'module w; altgxb #(.protocol("GIGE"), .data_rate(1250), .run_length()) gxb(); endmodule';
  t.deepEqual(read(text), { protocol: 'GIGE', data_rate: 1250 });
});

test('of several instances, the named one is read', (t) => {
  const text = 'module w; altgxb #(.data_rate(500)) a(); altgxb #(.data_rate(622)) b(); endmodule';
  t.deepEqual(read(text, { instance: 'b' }), { data_rate: 622 });
  t.throws(() => read(text), { message: /several instances of altgxb \(a, b\)/ });
});

test('an expression is refused with its line, unless its value is given elsewhere', (t) => {
  const text = WRAPPER.replace('3187.5', 'RATE * 2');
  t.throws(() => read(text), { message: /gxb\.v:10: data_rate is set to RATE\*2.*--param data_rate=VALUE/ });
  t.false('data_rate' in read(text, { isWanted: (name) => name !== 'data_rate' }));
});

test('two different values, parameters by position and a file without an instance are refused', (t) => {
  t.throws(() => read(WRAPPER.replace('helper.channel', 'gxb.channel')), { message: /channel_width is set twice/ });
  t.throws(() => read('module w;\naltgxb #("RX", 8) gxb(); endmodule'), { message: /gxb\.v:2: .*by position/ });
  t.throws(() => read('module altgxb(input inclk); endmodule'), { message: /holds no instance of altgxb/ });
});

test('defparams under a compiler directive are refused, since it may leave them out', (t) => {
  const text = WRAPPER.replace(/^ {2}defparam gxb.*$/m, '`ifdef WIDE\n$&\n`endif');
  t.throws(() => read(text), { message: /gxb\.v:12: pll_inclock_period .*`ifdef/ });
});
