import { countOf } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Progress } from '../base/progress.ts';
import { arrivalsOf, isWork } from './arrivals.ts';
import { missingConstant, optionalSize } from './sizes.ts';
import type { Source } from './source.ts';
import type { WriteOptions, Writer } from './writer.ts';

/** Ethernet, IPv4 and UDP from 192.0.2.1 to the discard port of 192.0.2.2, addresses that are reserved for documentation. */
const HEADERS = Uint8Array.from(
  ['020000000002 020000000001 0800', '4500 0000 0000 4000 4011 0000 c0000201 c0000202', 'c000 0009 0000 0000']
    .join('')
    .match(/\w\w/g) ?? [],
  (byte) => parseInt(byte, 16),
);
/** Where the IP header starts in a frame: after Ethernet's 14 bytes. */
const IP_START = 14;
/** After IPv4's 20 bytes more. */
const UDP_START = 34;
/** The bytes before each frame in the file: its time and its two lengths. */
const RECORD_HEADER = 16;
/** Ethernet's usual 1,500 bytes and its header. */
const FULL_FRAME = 1514;
/** IP's length field has 16 bits. */
const LARGEST_FRAME = IP_START + 65_535;
/** Large enough to be worth a write, and to hold the largest frame. */
const PIECE_BYTES = 1 << 20;

function writePacket(view: DataView, at: number, nanoseconds: number, seconds: number, size: number): void {
  [seconds, nanoseconds, size, size].forEach((field, i) => view.setUint32(at + 4 * i, field, true));
  const frame = at + RECORD_HEADER;
  new Uint8Array(view.buffer).set(HEADERS, frame);
  view.setUint16(frame + IP_START + 2, size - IP_START);
  view.setUint16(frame + UDP_START + 4, size - UDP_START);
  let sum = 0;
  for (let i = IP_START; i < UDP_START; i += 2) sum += view.getUint16(frame + i);
  view.setUint16(frame + IP_START + 10, 0xffff - (sum % 0xffff || 0xffff));
}

function* pieces(source: Source, options: WriteOptions, progress?: Progress): Generator<Uint8Array> {
  const ownSizes = source.quantity.of === 'sizes' && isWork(source, 'bytes', options);
  const sizeOf = ownSizes ? null : optionalSize(source, 'size', options);
  if (!sizeOf && !isWork(source, 'bytes', options)) throw missingConstant('size');
  const arrivals = arrivalsOf(source, { unit: 'bytes', size: sizeOf, piece: FULL_FRAME }, options, progress);

  const fresh = () => new DataView(new ArrayBuffer(PIECE_BYTES));
  let view = fresh();
  // Nanosecond pcap, version 2.4, on Ethernet.
  [0xa1b23c4d, 0x00040002, 0, 0, 262_144, 1].forEach((field, i) => view.setUint32(4 * i, field, true));
  let [at, padded, split, oversized, longest] = [24, 0, 0, 0, 0];
  for (const { time, size } of arrivals) {
    const fraction = Math.round((time % 1) * 1e9);
    const seconds = Math.floor(time) + Math.floor(fraction / 1e9);
    if (seconds >= 2 ** 32)
      throw new InputError('The trace lasts longer than the 136 years that a pcap file can hold.');
    const packets = size > LARGEST_FRAME ? Math.ceil(size / FULL_FRAME) : 1;
    if (packets > 1) split++;
    else if (size > FULL_FRAME) [oversized, longest] = [oversized + 1, Math.max(longest, size)];
    if (size < HEADERS.length) padded++;
    for (let i = 0; i < packets; i++) {
      const length = Math.max(HEADERS.length, Math.floor((size + i) / packets));
      if (at + RECORD_HEADER + length > PIECE_BYTES) {
        yield new Uint8Array(view.buffer, 0, at);
        [view, at] = [fresh(), 0];
      }
      writePacket(view, at, fraction % 1e9, seconds, length);
      at += RECORD_HEADER + length;
    }
  }
  yield new Uint8Array(view.buffer, 0, at);
  if (padded)
    options.note?.(
      `Padded ${countOf(padded, 'packet')} to the ${HEADERS.length} bytes that the headers take.`,
    );
  if (oversized)
    options.note?.(
      `Kept ${countOf(oversized, 'frame')} longer than Ethernet's usual ${FULL_FRAME} bytes. To send them, tcpreplay needs an interface whose maximum transmission unit (MTU) is at least ${longest - IP_START}; or cut them short with tcprewrite --mtu-trunc.`,
    );
  if (split)
    options.note?.(
      `Split ${countOf(split, 'arrival')} too large for IP into packets of at most ${FULL_FRAME} bytes.`,
    );
}

export const pcap: Writer = {
  id: 'pcap',
  label: 'Packet capture (pcap)',
  extension: 'pcap',
  content: 'timed',
  binary: true,
  constants: ['size'],
  replay: (file) => `tcpreplay --intf1=INTERFACE ${file}`,
  write: pieces,
};
