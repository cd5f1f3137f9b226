import { csvLine } from '../../core/write/csv.ts';
import { dateText, type Figure } from './figure.ts';

/** A row for each point. Lines need not share their x values, so the table is long rather than wide. */
export function figureCsv({ lines, x, y }: Figure): string {
  const stepped = lines.some((line) => line.x.length > line.y.length);
  const banded = lines.some((line) => line.band);
  const [xTitle, yTitle] = [x, y].map(({ title, durations }) => (durations ? `${title} (s)` : title));
  const header = [
    'curve',
    ...(stepped ? [`${xTitle} from`, `${xTitle} to`] : [xTitle]),
    yTitle,
    ...(banded ? ['low', 'high'] : []),
  ];
  const across = (at: number) => (x.dates ? dateText(at) : at);
  const rows = lines.flatMap((line) =>
    line.y.map((value, i) => [
      line.style === 'bounds' ? `${line.name} (upper bound)` : line.name,
      across(line.x[i]),
      ...(stepped ? [across(line.x[i + 1] ?? line.x[i])] : []),
      value,
      ...(banded ? [line.band?.low[i] ?? '', line.band?.high[i] ?? ''] : []),
    ]),
  );
  return [header, ...rows].map(csvLine).join('');
}
