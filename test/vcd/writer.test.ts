import test from 'ava';
import fc from 'fast-check';
import {
  generateTrace,
  parseDump,
  sampleOnClock,
  selectVariable,
  teeTrace,
  VcdWriter,
  type Layout,
  type Recorder,
} from '../../vcd/index.js';
import { changesOf, chunked, dump, read } from '../support/dumps.js';

function written(layout: Layout, produce: (recorder: Recorder) => void): Buffer[] {
  const chunks: Buffer[] = [];
  const writer = new VcdWriter(layout, (bytes) => chunks.push(Buffer.from(bytes)));
  produce(writer);
  writer.end();
  return chunks;
}

/** Random waves: their layout, a function that records them, and the changes that a reader must find. */
function waves(valueOf: (width: number) => fc.Arbitrary<string>, gap: fc.Arbitrary<bigint>) {
  return fc
    .array(fc.oneof(fc.constantFrom(1, 32, 33, 64), fc.integer({ min: 1, max: 130 })), { minLength: 1, maxLength: 4 })
    .chain((widths) =>
      fc.array(fc.tuple(gap, fc.tuple(...widths.map((width) => fc.option(valueOf(width)))))).map((steps) => {
        let time = 0n;
        const timed = steps.map(([gap, values]) => ({ time: (time += gap), values }));
        const changes = widths.map((width, index) => {
          const given = timed.filter(({ values }) => values[index] !== null);
          const isChange = (at: number) =>
            given[at].values[index] !== (given[at - 1]?.values[index] ?? 'x'.repeat(width));
          return [
            `top.s${index}`,
            given.flatMap(({ time, values }, at) => (isChange(at) ? `${time}:${values[index]}` : [])).join(' '),
          ];
        });
        const produce = (recorder: Recorder) => {
          for (const { time, values } of timed) {
            recorder.at(time);
            for (const [index, value] of values.entries()) {
              if (value && /^[01]{1,32}$/.test(value)) recorder.set(index, parseInt(value, 2));
              else if (value) recorder.setText(index, value);
            }
          }
        };
        const signals = widths.map((width, index) => ({ scope: ['top'], name: `s${index}`, width }));
        return { layout: { timescale: '1ps', signals }, produce, changes: Object.fromEntries(changes) };
      }),
    );
}

const digits = (alphabet: string, length: number) =>
  fc.string({ unit: fc.constantFrom(...alphabet), minLength: length, maxLength: length });

test('any values at any times come back from the writer, and from a generated trace', async (t) => {
  const value = (width: number) => fc.oneof(...['01', '01xz', '01xzuwlh-'].map((states) => digits(states, width)));
  const gap = fc.nat(60).chain((bits) => fc.bigInt(1n, 1n << BigInt(bits)));
  await fc.assert(
    fc.asyncProperty(waves(value, gap), async ({ layout, produce, changes }) => {
      t.deepEqual(await read(written(layout, produce)), changes);
      t.deepEqual(await changesOf(generateTrace({ ...layout, name: 'made' }, produce)), changes);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('four-state values come back through both readers', async (t) => {
  const value = (width: number) =>
    fc.oneof(
      digits('01', width),
      digits('01xz', width).filter((bits) => !/^0+[xz]/.test(bits)),
    );
  await fc.assert(
    fc.asyncProperty(waves(value, fc.bigInt(1n, 1n << 28n)), async ({ layout, produce, changes }) => {
      t.deepEqual(await read(written(layout, produce)), changes);
      t.deepEqual(await read(written(layout, produce), { reader: 'vcd-stream' }), changes);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a dump of many signals and many buffers comes back through both readers', async (t) => {
  const signals = Array.from({ length: 9000 }, (_, index) => ({ scope: [], name: `s${index}`, width: 14 }));
  const chunks = written({ timescale: '1ns', signals }, (recorder) => {
    for (const time of [1, 2]) {
      recorder.at(time);
      for (const index of signals.keys()) recorder.set(index, index + time);
    }
  });
  const bits = (value: number) => value.toString(2).padStart(14, '0');
  const changes = Object.fromEntries(
    signals.map(({ name }, index) => [name, `1:${bits(index + 1)} 2:${bits(index + 2)}`]),
  );
  t.deepEqual(await read(chunks), changes);
  t.deepEqual(await read(chunks, { reader: 'vcd-stream' }), changes);
});

test('slices, reals, strings and awkward names are written faithfully', async (t) => {
  const signals = [
    { scope: ['a b'], name: '$end', width: 40 },
    { scope: [], name: 'r', width: 1, type: 'real' as const },
    { scope: [], name: 's', width: 1, type: 'string' as const },
  ];
  const chunks = written({ timescale: '1ns', signals }, (recorder) => {
    recorder.setSlice(0, 30, 4, 0b1001, 0b0100);
    recorder.setText(1, '-1e-30');
    recorder.setText(2, 'two words\\\n$end');
  });
  t.deepEqual(await read(chunks), {
    'a_b._end': `0:xxxxxx1x01${'x'.repeat(30)}`,
    r: '0:-1e-30',
    s: '0:two words\\\n$end',
  });
});

test('the writer refuses a time that goes back and a value that does not fit', (t) => {
  const writer = new VcdWriter({ timescale: '1ns', signals: [{ scope: [], name: 'a', width: 2 }] }, () => {});
  writer.at(5);
  t.throws(() => writer.at(4), { message: /cannot follow time 5/ });
  t.throws(() => writer.at(5.5), { message: /whole numbers/ });
  t.throws(() => writer.setText(0, '101'), { message: /not a value for the 2 bits of a/ });
});

test('the sampler sees values as a flip-flop does, and takes no first level for an edge', async (t) => {
  const text = dump('clk=! d="', '#0 1! 0" #1 0! #2 1" 1! #3 0! #4 x! #5 1! 0" #6 0! 1! #7 x! #8 1!');
  const trace = await parseDump('in.vcd', text);
  const [clock, data] = trace.header.variables.map(selectVariable);
  const samples: string[] = [];
  await sampleOnClock(trace, clock, 'rising', (values, cycle, time) =>
    samples.push(`${cycle} ${time} ${values.text(data)}`),
  );
  t.deepEqual(samples, ['0 2 0', '1 5 1']);
});

test('a branch of a tee that lags behind still gets every value', async (t) => {
  const text = dump('v:8=!', Array.from({ length: 200 }, (_, step) => `#${step} b${step.toString(2)} !`).join('\n'));
  const [ahead, behind] = teeTrace(await parseDump('in.vcd', chunked(Buffer.from(text), [50, 20])));
  const lagging = {
    ...behind,
    read: () =>
      behind.read().then((batch) =>
        ahead
          .read()
          .then(ahead.read)
          .then(() => batch),
      ),
  };
  t.deepEqual(await changesOf(lagging), await read(text));
});

test('both branches of a tee get the whole trace, or its error', async (t) => {
  for (const branch of teeTrace(await parseDump('in.vcd', dump('a=!', '#0 1! #3 0!')))) {
    t.deepEqual(await changesOf(branch), { 'tb.a': '0:1 3:0' });
  }
  for (const branch of teeTrace(await parseDump('in.vcd', dump('a=!', '#0 1?'))))
    await t.throwsAsync(changesOf(branch));
});
