import { checkedLength, damagedAfter, type CaptureParser } from './packets.ts';

/** By magic number. The last is Kuznetzov's variant, with a longer record header. */
const VARIANTS = new Map([
  [0xa1b2c3d4, { perSecond: 1e6, header: 16 }],
  [0xa1b23c4d, { perSecond: 1e9, header: 16 }],
  [0xa1b2cd34, { perSecond: 1e6, header: 24 }],
]);

const FILE_HEADER = 24;

export function pcapVariant(view: DataView) {
  const little = view.byteLength >= 4 && VARIANTS.has(view.getUint32(0, true));
  const variant = view.byteLength >= 4 && VARIANTS.get(view.getUint32(0, little));
  return variant ? { ...variant, little } : undefined;
}

export const pcapParser: CaptureParser = (packet, emit) => {
  let variant: ReturnType<typeof pcapVariant>;
  return (view, at, left) => {
    if (!variant) {
      if (left < FILE_HEADER) return FILE_HEADER;
      variant = pcapVariant(view);
      packet.linkType = view.getUint32(20, variant?.little) & 0xffff;
      return FILE_HEADER;
    }
    const { little, header, perSecond } = variant;
    if (left < header) return header;
    const length = header + checkedLength(packet, view.getUint32(at + 8, little));
    if (left < length) return length;
    packet.seconds = view.getUint32(at, little);
    packet.fraction = view.getUint32(at + 4, little) / perSecond;
    if (packet.fraction > 1)
      throw damagedAfter(packet, "the next one's fraction of a second is more than a second");
    packet.wireLength = view.getUint32(at + 12, little);
    packet.start = at + header;
    packet.end = at + length;
    emit();
    return length;
  };
};
