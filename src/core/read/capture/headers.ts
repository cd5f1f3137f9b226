/** The addresses and ports of a packet, for filtering and for telling pairs of nodes apart. Whatever cannot be decoded is empty. */
import type { Packet } from './packets.ts';

interface Flow {
  source: string;
  destination: string;
  protocol: string;
  sourcePort: string;
  destinationPort: string;
}

const UNKNOWN: Flow = { source: '', destination: '', protocol: '', sourcePort: '', destinationPort: '' };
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
const VLAN = [0x8100, 0x88a8, 0x9100];
const IP = [0x0800, 0x86dd];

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
  for (; VLAN.includes(type) && at + 4 <= end; at += 4) type = view.getUint16(at + 2);
  return IP.includes(type) ? at : null;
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

export function flowOf(packet: Packet): Flow {
  const { view, end } = packet;
  const at = ipStart(packet);
  if (at === null || at + 20 > end) return UNKNOWN;
  const version = view.getUint8(at) >> 4;
  if (version !== 4 && !(version === 6 && at + 40 <= end)) return UNKNOWN;
  const old = version === 4;
  const protocol = view.getUint8(at + (old ? 9 : 6));
  const ports = at + (old ? 4 * (view.getUint8(at) & 15) : 40);
  const laterFragment = old && (view.getUint16(at + 6) & 0x1fff) !== 0;
  const port = (offset: number) =>
    WITH_PORTS.includes(protocol) && !laterFragment && ports + 4 <= end
      ? String(view.getUint16(ports + offset))
      : '';
  return {
    source: addressAt(view, at + (old ? 12 : 8), old),
    destination: addressAt(view, at + (old ? 16 : 24), old),
    protocol: PROTOCOLS[protocol] ?? String(protocol),
    sourcePort: port(0),
    destinationPort: port(2),
  };
}
