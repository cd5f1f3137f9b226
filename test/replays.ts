/** Small traces of requests, and their exports. */
import { generate } from '../src/api/generate.ts';

const coded = (texts) => {
  const names = [...new Set(texts)];
  return { names, values: Float64Array.from(texts, (text) => names.indexOf(text)) };
};

/** Rows are [seconds, method, path, bytes]. */
export function requestTrace(rows, name = 'log') {
  const column = (i) => rows.map((row) => row[i]);
  return {
    name,
    values: Float64Array.of(rows.length),
    quantity: { of: 'count', unit: '', slot: Math.floor(rows.at(-1)[0]) + 1 },
    notes: [],
    times: Float64Array.from(column(0)),
    columns: [{ name: 'bytes', unit: 'bytes', values: Float64Array.from(column(3)) }],
    details: { methods: coded(column(1)), paths: coded(column(2)) },
  };
}

export function exported(source, format, options) {
  const notes = [];
  const { pieces, replay } = generate(source, { format, ...options, onNote: (note) => notes.push(note) });
  const bytes = Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece)));
  return { bytes, text: bytes.toString(), notes: notes.join(' '), replay };
}

/** What a log may hold in a path's place, naming some other `host`, and the path that is asked of the target. */
export const oddPaths = (host) => [
  ['/a b/é?x=1&y=%41', '/a%20b/%C3%A9?x=1&y=%41'],
  [`http://${host}/whole?q`, '/whole?q'],
  [`//${host}/x`, `//${host}/x`],
  [`/\\${host}`, `/%5C${host}`],
  [`@${host}/x`, ''],
  ['/`${1}`"""|\n#100%', '/%60$%7B1%7D%60%22%22%22%7C%0A%23100%25'],
];
