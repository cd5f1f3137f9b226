/** The addresses and ports of a packet, for filtering and for telling pairs of nodes apart. Whatever cannot be decoded is empty. */
import type { Packet } from './packets.ts';

const PROTOCOLS: Partial<Record<number, string>> = {
  1: 'ICMP',
  6: 'TCP',
  17: 'UDP',
  47: 'GRE',
  50: 'ESP',
  58: 'ICMPv6',
  132: 'SCTP',
};
const WITH_PORTS = [6, 17, 132];
const isVlan = (type: number) => type === 0x8100 || type === 0x88a8 || type === 0x9100;
const isIp = (type: number) => type === 0x0800 || type === 0x86dd;

/** By link type: where its EtherType is, if it has one, and where its payload starts. */
const LINKS: Partial<Record<number, { typeAt?: number; payload: number }>> = {
  0: { payload: 4 },
  1: { typeAt: 12, payload: 14 },
  12: { payload: 0 },
  101: { payload: 0 },
  108: { payload: 4 },
  113: { typeAt: 14, payload: 16 },
  228: { payload: 0 },
  229: { payload: 0 },
  276: { typeAt: 0, payload: 20 },
};

function ipStart({ view, start, end, linkType }: Packet): number | null {
  const link = LINKS[linkType];
  if (!link || start + link.payload > end) return null;
  let at = start + link.payload;
  if (link.typeAt === undefined) return at;
  let type = view.getUint16(start + link.typeAt);
  for (; isVlan(type) && at + 4 <= end; at += 4) type = view.getUint16(at + 2);
  return isIp(type) ? at : null;
}

/** With the longest run of zeros shortened, as other tools print it. */
function ipv6(view: DataView, at: number): string {
  const text = Array.from({ length: 8 }, (_, i) => view.getUint16(at + 2 * i).toString(16)).join(':');
  const [longest] = [...text.matchAll(/(^|:)0(:0)+(:|$)/g)].sort(
    (a, b) => b[0].split('0').length - a[0].split('0').length,
  );
  return longest ? `${text.slice(0, longest.index)}::${text.slice(longest.index + longest[0].length)}` : text;
}

const ipv4 = (view: DataView, at: number) => [0, 1, 2, 3].map((i) => view.getUint8(at + i)).join('.');

/** Writing an address costs several times as much as reading its packet, and a capture repeats its addresses. */
const MOST_WRITTEN = 50_000;
const written = new Map<number | string, string>();

function addressAt(view: DataView, at: number, old: boolean): string {
  const key = old
    ? view.getInt32(at)
    : `${view.getInt32(at)} ${view.getInt32(at + 4)} ${view.getInt32(at + 8)} ${view.getInt32(at + 12)}`;
  let text = written.get(key);
  if (text === undefined) {
    if (written.size === MOST_WRITTEN) written.clear();
    written.set(key, (text = old ? ipv4(view, at) : ipv6(view, at)));
  }
  return text;
}

const isOld = ({ view }: Packet, header: number) => view.getUint8(header) >> 4 === 4;

/** Where the packet's header of IPv4 or IPv6 starts, if all its fixed fields were captured. */
function ipHeader(packet: Packet): number | null {
  const at = ipStart(packet);
  if (at === null || at + 20 > packet.end) return null;
  const version = packet.view.getUint8(at) >> 4;
  return version === 4 || (version === 6 && at + 40 <= packet.end) ? at : null;
}

const protocolNumber = (packet: Packet, header: number) =>
  packet.view.getUint8(header + (isOld(packet, header) ? 9 : 6));

/** A header has the source's address and port before the destination's. */
export const [SOURCE, DESTINATION] = [0, 1];

export function addressOf(packet: Packet, side: number): string {
  const at = ipHeader(packet);
  if (at === null) return '';
  const old = isOld(packet, at);
  return addressAt(packet.view, at + (old ? 12 + 4 * side : 8 + 16 * side), old);
}

export function protocolOf(packet: Packet): string {
  const at = ipHeader(packet);
  if (at === null) return '';
  const protocol = protocolNumber(packet, at);
  return PROTOCOLS[protocol] ?? String(protocol);
}

export function portOf(packet: Packet, side: number): string {
  const { view, end } = packet;
  const at = ipHeader(packet);
  if (at === null || !WITH_PORTS.includes(protocolNumber(packet, at))) return '';
  const old = isOld(packet, at);
  const ports = at + (old ? 4 * (view.getUint8(at) & 15) : 40);
  const laterFragment = old && (view.getUint16(at + 6) & 0x1fff) !== 0;
  return laterFragment || ports + 4 > end ? '' : String(view.getUint16(ports + 2 * side));
}
