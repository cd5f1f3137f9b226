import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { read, survivesDamage } from '../../../../test/files.ts';
import { hasPublicTraces, NO_PUBLIC_TRACES, publicTrace } from '../../../../test/public-traces.ts';
import { expectWithin } from '../../../../test/statistics.ts';

/** Fields as [bytes, value] pairs or buffers, in one byte order. */
const pack = (little, ...fields) =>
  Buffer.concat(
    fields.map((field) => {
      if (Buffer.isBuffer(field)) return field;
      const bytes = Buffer.from(
        BigInt(field[1])
          .toString(16)
          .padStart(2 * field[0], '0'),
        'hex',
      );
      return little ? bytes.reverse() : bytes;
    }),
  );

const UDP4 = Buffer.from(
  `${'02'.repeat(12)}8100000508004500001c000000004011ffffc0000201c6336402003504d2000800000000`,
  'hex',
);
const TCP6 = Buffer.from(
  `${'02'.repeat(12)}86dd600000000014064020010db8${'00'.repeat(11)}0120010db8${'00'.repeat(11)}0201bb30390000`,
  'hex',
);

function pcap(little, magic, fractions) {
  const records = fractions.map((fraction, i) => {
    const frame = i % 2 ? TCP6 : UDP4;
    return pack(little, [4, 1_700_000_000 + i], [4, fraction], [4, frame.length], [4, 70_000 + i], frame);
  });
  return pack(little, [4, magic], [2, 2], [2, 4], [8, 0], [4, 65_535], [4, 1], ...records);
}

function section(little, resolution, ticks, offset = 0) {
  const block = (type, ...fields) => {
    const body = pack(little, ...fields);
    return pack(little, [4, type], [4, body.length + 12], body, [4, body.length + 12]);
  };
  const packet = (tick) =>
    block(6, [4, 1], [4, tick >> 32n], [4, tick & 0xffffffffn], [4, UDP4.length], [4, 100], UDP4);
  return Buffer.concat([
    block(0x0a0d0d0a, [4, 0x1a2b3c4d], [2, 1], [2, 0], [8, 0]),
    block(1, [2, 1], [2, 0], [4, 0]),
    block(
      1,
      [2, 1],
      [2, 0],
      [4, 0],
      [2, 9],
      [2, 1],
      [1, resolution],
      [3, 0],
      [2, 14],
      [2, 8],
      [8, offset],
      [4, 0],
    ),
    block(99, [4, 0]),
    block(3, [4, UDP4.length], UDP4),
    ...ticks.map(packet),
  ]);
}

const EPOCH = 1_700_000_000n;
const PCAPNG = Buffer.concat([
  section(true, 9, [EPOCH * 10n ** 9n + 1n, EPOCH * 10n ** 9n + 4n]),
  section(false, 0x80 + 10, [1024n * 10n + 512n], EPOCH),
  section(true, 3, [(EPOCH + 20n) * 1000n + 250n]),
]);

test.each([true, false])(
  'pcap keeps micro- and nanoseconds and the length on the wire (little-endian: %s)',
  async (little) => {
    for (const [magic, tick] of [
      [0xa1b2c3d4, 1e-6],
      [0xa1b23c4d, 1e-9],
    ]) {
      const { trace, source } = await read(pcap(little, magic, [7, 8, 10]), {}, 5);
      expectWithin(trace.times, [0, 1 + tick, 2 + 3 * tick], 1e-15);
      expect([source.format, source.unit, ...trace.sizes]).toEqual(['pcap', 'bytes', 70_000, 70_001, 70_002]);
    }
  },
);

test('pcapng follows each section and interface, and counts packets with no time', async () => {
  for (const [bytes, chunk] of [[PCAPNG, 3], [gzipSync(PCAPNG)]]) {
    const { trace, source } = await read(bytes, {}, chunk);
    expectWithin(trace.times, [0, 3e-9, 10.5 - 1e-9, 20.25 - 1e-9], 1e-10);
    expect(source.notes).toContain('Skipped 3 packets with no time.');
  }
});

test('decodes addresses and ports, and filters on them', async () => {
  const bytes = pcap(true, 0xa1b2c3d4, [0, 1, 2]);
  expect((await read(bytes)).preview.rows.slice(0, 2).map((row) => row.slice(2, 7))).toEqual([
    ['192.0.2.1', '198.51.100.2', 'UDP', '53', '1234'],
    ['2001:db8::1', '2001:db8::2', 'TCP', '443', '12345'],
  ]);
  expect((await read(bytes, { where: { column: 'protocol', equals: 'UDP' } })).source.records).toBe(2);
});

test.each([
  [pcap(true, 0xa1b2c3d4, []), /no packets/],
  [pcap(true, 0xa1b2c3d4, [1]).subarray(0, -3), /cut short before the end of its first packet/],
  [section(true, 6, []), /no time/],
])('refuses with the cause %#', (bytes, message) => expect(read(bytes)).rejects.toThrow(message));

test('a capture that was cut short gives its whole packets, with a warning', async () => {
  const { trace, source } = await read(pcap(true, 0xa1b2c3d4, [0, 1, 2]).subarray(0, -3));
  expect([source.records, trace.noun]).toEqual([2, 'packets']);
  expect(source.notes[0]).toMatch(/Warning.*cut short after packet 2/);
  const whole = (await read(PCAPNG)).source.records;
  const cut = await read(Buffer.concat([PCAPNG, PCAPNG.subarray(0, 10)]));
  expect([cut.source.records, cut.source.notes[0]]).toEqual([whole, expect.stringMatching(/last 10 bytes/)]);
});

// From tshark 4.0.
test.for([
  ['bigtcp-ipv4.pcap', 1, 80_066],
  ['pptp.pcap', 23, 2072],
  ['test008_le.pcapng', 4, 1312],
])('reads %s', async ([name, records, total], { skip }) => {
  skip(!hasPublicTraces, NO_PUBLIC_TRACES);
  expect((await read(readFileSync(publicTrace(`files/${name}`)))).source).toMatchObject({ records, total });
});

test('a damaged capture gives a trace or an InputError', () =>
  survivesDamage([PCAPNG, pcap(false, 0xa1b23c4d, [1, 2, 3])], 1000));

test('a capture keeps the addresses of each packet, numbered in one list', async () => {
  const { sources, destinations } = (await read(pcap(true, 0xa1b2c3d4, [0, 1, 5]))).trace.details;
  expect(sources.names).toEqual(['192.0.2.1', '198.51.100.2', '2001:db8::1', '2001:db8::2']);
  expect([...sources.values, ...destinations.values]).toEqual([0, 2, 0, 1, 3, 1]);
});
