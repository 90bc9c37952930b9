import test from 'ava';
import fc from 'fast-check';
import { VcdError, type OpenOptions } from '../../vcd/index.js';
import { chunked, dump, read } from '../support/dumps.js';

const HEADER = dump('a=! v:4=" w:40=#1 long:9=code4 r:real=% s:string=& e:event=*', '#0\n0!\nb0 "\nb0 #1\nb0 code4');
const SEED = Number(process.env.GXB_COSIM_TEST_SEED ?? 1);

const digits = (alphabet: string, maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...alphabet), minLength: 1, maxLength, size: 'max' });
const record = fc.oneof(
  fc.constantFrom('0!', '1!', 'z!', '1*', '#', '#', '#', '$comment #1 0! $end', '$dumpvars 1* $end'),
  digits('01', 40).map((bits) => `b${bits} #1`),
  digits('01', 9).map((bits) => `b${bits} code4`),
  digits('01xz', 4).map((bits) => `b${bits} "`),
  { arbitrary: fc.constantFrom('r1.5 %', 'sa\\040b &', '1 !', 'bH- "', '$dumpoff x! $end'), weight: 1 },
);
const wellFormed = fc
  .array(fc.tuple(record, fc.constantFrom('\n', '\n', '\r\n', ' ', '\t')), { maxLength: 12 })
  .map((records) => HEADER + records.map(([text, space], at) => (text === '#' ? `#${7 * at}` : text) + space).join(''));
const edit = fc.record({
  fromEnd: fc.oneof(fc.nat(60), fc.nat(700)),
  removed: fc.nat(3),
  inserted: fc.oneof(
    fc.uint8Array({ maxLength: 2 }),
    fc.constantFrom('$end', ' $var ', '#', 'b', '\n', ' ', '1', '[', '9999999999').map((text) => Buffer.from(text)),
  ),
});
const damaged = fc.tuple(wellFormed, fc.array(edit, { maxLength: 2 })).map(([text, edits]) =>
  edits.reduce((bytes, { fromEnd, removed, inserted }) => {
    const at = Math.max(0, bytes.length - fromEnd);
    return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
  }, Buffer.from(text)),
);

/** The changes, or the message of a refusal. Any other error fails the test. */
const outcome = (chunks: Iterable<Uint8Array>, options?: OpenOptions) =>
  read(chunks, options).catch((error) => {
    if (!(error instanceof VcdError)) throw error;
    return error.message;
  });

test('a damaged dump gives the same values or the same error, wherever its chunks split', async (t) => {
  const seen = { read: 0, refused: 0 };
  const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(fc.oneof(damaged, damaged, fc.uint8Array()), sizes, async (bytes, sizes) => {
      const whole = await outcome([bytes]);
      seen[typeof whole === 'string' ? 'refused' : 'read']++;
      if (typeof whole === 'string') t.regex(whole, /^in\.vcd(:\d+)?: \S/);
      t.deepEqual(await outcome(chunked(bytes, sizes)), whole);
    }),
    { seed: SEED, numRuns: 1000 },
  );
  t.true(seen.read > 100 && seen.refused > 100);
});

test('the inner loop and the general parser read the same values', async (t) => {
  await fc.assert(
    // The inner loop takes no record that ends in a tab.
    fc.asyncProperty(
      wellFormed,
      async (text) => void t.deepEqual(await read(text), await read(text.replace(/\s/g, '\t'))),
    ),
    { seed: SEED, numRuns: 300 },
  );
});

test('vcd-stream never gives other values than the built-in reader', async (t) => {
  let accepted = 0;
  await fc.assert(
    fc.asyncProperty(damaged, async (bytes) => {
      const theirs = await outcome([bytes], { reader: 'vcd-stream' });
      if (typeof theirs !== 'string') t.deepEqual(theirs, await outcome([bytes]), `dump ${++accepted}`);
    }),
    { seed: SEED, numRuns: 200 },
  );
  t.true(accepted > 10);
});
