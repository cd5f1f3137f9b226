/** Apache and nginx access logs: the common format, and any that adds fields before or after it. */
import { withUnit } from '../known-columns.ts';
import type { Format } from '../table.ts';
import { firstLines, openLines, type Fields } from './line-table.ts';

const REQUEST = / \[(\d[^\]]{14,40})\] +"((?:[^"\\]|\\.){0,65536})" +(\d{3}|-) +(\d+|-)(?=$|[ "])/;

function parseRequest(line: string): Fields | null {
  const found = REQUEST.exec(line);
  if (!found) return null;
  const [, time, request, status, bytes] = found;
  const [first, ...others] = line.slice(0, found.index).replace(/^"/, '').split(' ', 5);
  const [method, target = ''] = request.split(' ', 2);
  // Apache's vhost_combined puts the site and its port before the client.
  const sited = others.length === 3 && /^[^:]+:\d+$/.test(first);
  const client = sited ? others[0] : first;
  return {
    time,
    client,
    method,
    path: target.split('?', 1)[0],
    status,
    bytes: bytes === '-' ? '0' : bytes,
    ...(sited && { site: first }),
  };
}

export const accessLogFormat: Format = {
  recognise(signature) {
    const lines = firstLines(signature).filter((line) => !line.startsWith('#'));
    return (
      lines.length > 0 &&
      lines.filter((line) => !/^\s*\{/.test(line) && REQUEST.test(line)).length >= lines.length / 2
    );
  },
  open: (input, options) =>
    openLines(input, options, {
      format: 'access-log',
      label: 'Web server access log',
      parser: () => parseRequest,
      describe: (columns) => ({ as: 'times', time: 0, value: withUnit(columns, ['bytes'], 'bytes') }),
      notes: [
        'The file is an access log: each request is an arrival, and its size the bytes sent ("-" is 0).',
      ],
    }),
};
