// Counts a dump's changes with vcd-stream's native parser: native-info.js ADDON DUMP
import { openSync, readSync } from 'node:fs';
import { createRequire } from 'node:module';

const [addon, dump] = process.argv.slice(2);
const parser = createRequire(import.meta.url)(addon);
const wires = {};
const info = { stack: [wires], wires };
let changes = 0;
const ignore = () => {};
const count = () => void changes++;
const context = parser.init(ignore, count, info);
parser.setTrigger(context, '\0');

const file = openSync(dump, 'r');
// The parser cannot join the halves of a header command, so the first read must hold the whole header.
const buffer = Buffer.alloc(1 << 22);
for (let length; (length = readSync(file, buffer)) > 0;) {
  const error = parser.execute(context, ignore, count, info, buffer.subarray(0, length));
  if (error) throw new Error(`vcd-stream stopped with error ${error}`);
}
console.log(JSON.stringify({ changes, endTime: String(parser.getTime(context)) }));
