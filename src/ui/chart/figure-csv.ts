import { csvLine } from '../../core/write/csv.ts';
import type { Figure } from './figure.ts';

/** A row for each point. Lines need not share their x values, so the table is long rather than wide. */
export function figureCsv({ lines, x, y }: Figure): string {
  const stepped = lines.some((line) => line.x.length > line.y.length);
  const header = ['curve', ...(stepped ? [`${x.title} from`, `${x.title} to`] : [x.title]), y.title];
  const rows = lines.flatMap((line) =>
    line.y.map((value, i) => [line.name, line.x[i], ...(stepped ? [line.x[i + 1] ?? line.x[i]] : []), value]),
  );
  return [header, ...rows].map(csvLine).join('');
}
