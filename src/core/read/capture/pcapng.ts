import { checkedLength, damagedAfter, type CaptureParser } from './packets.ts';

/** The types of block that are read. */
const SECTION = 0x0a0d0d0a;
const INTERFACE = 1;
const OLD_PACKET = 2;
const SIMPLE_PACKET = 3;
const PACKET = 6;
/** Reads as this in the section's own byte order. */
const BYTE_ORDER = 0x1a2b3c4d;
/** The codes of an interface's options for its clock. */
const RESOLUTION = 9;
const OFFSET = 14;
const LEAST_LENGTH: Partial<Record<number, number>> = {
  [INTERFACE]: 20,
  [OLD_PACKET]: 32,
  [SIMPLE_PACKET]: 16,
  [PACKET]: 32,
};

/** An interface's clock. A 64-bit count of ticks exceeds a double, so its upper half is divided exactly, when it changes. */
class Clock {
  readonly linkType: number;
  perSecond = 1e6;
  offset = 0;
  seconds = 0;
  ticks = 0;
  private upper = -1;

  constructor(linkType: number) {
    this.linkType = linkType;
  }

  setUpper(upper: number): void {
    if (upper === this.upper) return;
    const [ticks, perSecond] = [BigInt(upper) << 32n, BigInt(this.perSecond)];
    [this.upper, this.seconds, this.ticks] = [
      upper,
      this.offset + Number(ticks / perSecond),
      Number(ticks % perSecond),
    ];
  }
}

function describeInterface(view: DataView, at: number, end: number, little: boolean): Clock {
  const clock = new Clock(view.getUint16(at + 8, little));
  for (let option = at + 16; option + 4 <= end;) {
    const [code, length] = [view.getUint16(option, little), view.getUint16(option + 2, little)];
    if (code === 0 || option + 4 + length > end) break;
    if (code === RESOLUTION && length >= 1) {
      const power = view.getUint8(option + 4);
      clock.perSecond = power & 0x80 ? 2 ** (power & 0x7f) : Number(`1e${power}`);
    }
    if (code === OFFSET && length >= 8) clock.offset = Number(view.getBigInt64(option + 4, little));
    option += 4 + ((length + 3) & ~3);
  }
  return clock;
}

/** Each section has its own byte order and interfaces, and each interface its own clock. */
export const pcapngParser: CaptureParser = (packet, emit) => {
  let little = true;
  let clocks: Clock[] = [];
  return (view, at, left) => {
    if (left < 12) return 12;
    const type = view.getUint32(at, little);
    if (type === SECTION) {
      little = view.getUint32(at + 8, true) === BYTE_ORDER;
      if (view.getUint32(at + 8, little) !== BYTE_ORDER)
        throw damagedAfter(packet, 'a section does not give its byte order');
      clocks = [];
    }
    const length = checkedLength(packet, view.getUint32(at + 4, little));
    if (length < (LEAST_LENGTH[type] ?? 12) || length % 4 !== 0)
      throw damagedAfter(packet, `a block cannot be ${length} bytes long`);
    if (left < length) return length;
    const end = at + length - 4;
    if (view.getUint32(end, little) !== length) throw damagedAfter(packet, "a block's two lengths differ");
    if (type === INTERFACE) clocks.push(describeInterface(view, at, end, little));
    if (type !== PACKET && type !== OLD_PACKET && type !== SIMPLE_PACKET) return length;

    const timed = type !== SIMPLE_PACKET;
    packet.interfaceId = !timed
      ? 0
      : type === PACKET
        ? view.getUint32(at + 8, little)
        : view.getUint16(at + 8, little);
    const clock = clocks.at(packet.interfaceId);
    if (!clock)
      throw damagedAfter(
        packet,
        `the next one names interface ${packet.interfaceId}, which is not described`,
      );
    if (timed) clock.setUpper(view.getUint32(at + 12, little));
    packet.seconds = timed ? clock.seconds : NaN;
    packet.fraction = timed ? (clock.ticks + view.getUint32(at + 16, little)) / clock.perSecond : 0;
    packet.wireLength = view.getUint32(at + (timed ? 24 : 8), little);
    packet.linkType = clock.linkType;
    packet.start = at + (timed ? 28 : 12);
    packet.end = Math.min(end, packet.start + view.getUint32(at + (timed ? 20 : 8), little));
    emit();
    return length;
  };
};
