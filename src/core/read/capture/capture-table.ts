import { countOf } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { ByteSource } from '../byte-source.ts';
import { distinctTexts } from '../distinct.ts';
import { PREVIEW_ROWS, SAMPLE_ROWS } from '../limits.ts';
import { Row, type Table, type TableColumn } from '../table.ts';
import { plainUnit } from '../value-units.ts';
import { addressOf, DESTINATION, portOf, protocolOf, SOURCE } from './headers.ts';
import { eachPacket, type Packet } from './packets.ts';
import { pcapParser } from './pcap.ts';
import { pcapngParser } from './pcapng.ts';

interface Field extends Pick<TableColumn, 'name' | 'unit' | 'timeUnit'> {
  /** Absent for a field that is only text. */
  number?: (packet: Packet) => number;
  text: (packet: Packet) => string;
}

const numeric = (number: (packet: Packet) => number) => ({
  number,
  text: (packet: Packet) => String(number(packet)),
});

function timeText({ seconds, fraction }: Packet): string {
  return Number.isNaN(seconds)
    ? ''
    : `${seconds + Math.floor(fraction)}${(fraction % 1).toFixed(9).slice(1)}`;
}

const FIELDS: Field[] = [
  { name: 'time', timeUnit: 's', number: ({ seconds, fraction }) => seconds + fraction, text: timeText },
  { name: 'length', unit: plainUnit('bytes'), ...numeric(({ wireLength }) => wireLength) },
  { name: 'source', text: (packet) => addressOf(packet, SOURCE) },
  { name: 'destination', text: (packet) => addressOf(packet, DESTINATION) },
  { name: 'protocol', text: protocolOf },
  { name: 'source port', text: (packet) => portOf(packet, SOURCE) },
  { name: 'destination port', text: (packet) => portOf(packet, DESTINATION) },
  { name: 'interface', text: ({ interfaceId }) => String(interfaceId) },
  { name: 'captured', unit: plainUnit('bytes'), ...numeric(({ start, end }) => end - start) },
];

export async function openCapture(input: ByteSource, format: 'pcap' | 'pcapng'): Promise<Table> {
  const parser = format === 'pcap' ? pcapParser : pcapngParser;
  const rows: string[][] = [];
  await eachPacket(input, parser, (packet) => rows.push(FIELDS.map(({ text }) => text(packet))), SAMPLE_ROWS);
  if (rows.length === 0) throw new InputError('The capture has no packets.');
  const columns = FIELDS.map(({ name, unit, timeUnit, number }, i): TableColumn => {
    const cells = rows.map((row) => row[i]);
    const sample = cells.map((cell) => (number && cell ? Number(cell) : NaN));
    return {
      name,
      unit,
      timeUnit,
      named: true,
      type: number ? 'number' : 'text',
      sample,
      texts: cells,
      distinct: distinctTexts(cells),
    };
  });
  return {
    format,
    label: `Packet capture (${format})`,
    positionName: 'packet',
    columns,
    rows: rows.slice(0, PREVIEW_ROWS),
    hints: { as: 'times', time: 0, value: 1, noun: 'packets' },
    async scan(selection, sink, progress) {
      const reader = (index: number | null) => {
        const { name, number } = index === null ? { name: '', number: () => 0 } : FIELDS[index];
        if (!number) throw new InputError(`A capture's ${name} serves only to filter its packets.`);
        return number;
      };
      const [time, value, further] = [
        reader(selection.time),
        reader(selection.value),
        selection.further.map(reader),
      ];
      const { where } = selection;
      const texts = (selection.texts ?? []).map((index) => FIELDS[index].text);
      const clocked = selection.time === 0;
      const row = new Row(selection);
      let [timeless, timed] = [0, 0];
      const visit = (packet: Packet) => {
        if (clocked && Number.isNaN(packet.seconds)) {
          timeless++;
          return;
        }
        timed++;
        if (where && FIELDS[where.index].text(packet) !== where.equals) return sink.exclude();
        row.position = packet.number;
        row.time = clocked ? packet.seconds : time(packet);
        row.timeRest = clocked ? packet.fraction : 0;
        row.value = value(packet);
        for (let i = 0; i < further.length; i++) row.further[i] = further[i](packet);
        for (let i = 0; i < texts.length; i++) row.texts[i] = texts[i](packet);
        sink.add(row);
      };
      const notes = await eachPacket(input, parser, visit, Infinity, progress);
      if (timed === 0)
        throw new InputError('The packets of this capture carry no time: they are all simple packet blocks.');
      if (timeless) notes.push(`Skipped ${countOf(timeless, 'packet')} with no time.`);
      return { notes };
    },
  };
}
