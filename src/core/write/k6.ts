/**
 * A script for k6. Its arrival-rate executors space starts evenly, so this one shares iterations instead: a free
 * virtual user takes the next request, and sleeps until its time.
 */
import type { Progress } from '../base/progress.ts';
import {
  ANSWER_SECONDS,
  LATE_MS,
  LEAD_MS,
  METHODS_WITH_BODY,
  MOST_LATE_SHARE,
  openingComment,
  requestRows,
  TARGET_PATTERN,
  TIMEOUT_SECONDS,
  type RequestTotals,
} from './http-requests.ts';
import type { Source } from './source.ts';
import { inPieces, type WriteOptions, type Writer } from './writer.ts';

/** Each virtual user is a JavaScript engine of its own, so more than the most is for the user to ask for. */
const [FEWEST_USERS, MOST_USERS] = [10, 1000];

const methodFlag = (method: string) => `-e METHOD=${method}`;

const SCRIPT_START = `
//
//   -e URL=...      the target, which is required. A request's path is put after it.
//   -e VUS=...      virtual users: the most requests that can be open at once
//   -e LATE_MS=...  how long after its time a request counts as late (default ${LATE_MS})
import { sleep } from 'k6';
import { SharedArray } from 'k6/data';
import execution from 'k6/execution';
import http from 'k6/http';
import { Rate, Trend } from 'k6/metrics';

// Paths for requests that have only a name, such as ['kind 1', '/search'].
const PATHS = new Map([]);

// milliseconds|method|bytes|path|name. All virtual users share one copy.
const requests = new SharedArray('requests', () => \`
`;

const scriptEnd = ({ seconds }: RequestTotals, users: number) => `\`.split('\\n').slice(1, -1));

function positive(name, usual) {
  const value = Number(__ENV[name] || usual);
  if (!Number.isInteger(value) || value < 1) throw new Error(name + ' must be a whole number above 0.');
  return value;
}

const target = __ENV.URL || '';
if (!/${TARGET_PATTERN}/.test(target))
  throw new Error('Name the target with -e URL=..., beginning with http:// or https://.');
if (requests.length === 0) throw new Error('This export holds no requests.');
const lateMs = positive('LATE_MS', ${LATE_MS});

export const options = {
  scenarios: {
    burstlab: {
      executor: 'shared-iterations',
      iterations: requests.length,
      vus: Math.min(positive('VUS', ${users}), requests.length),
      maxDuration: '${Math.ceil(seconds + LEAD_MS / 1000) + TIMEOUT_SECONDS}s',
      gracefulStop: '${TIMEOUT_SECONDS + 5}s',
    },
  },
  thresholds: {
    late_starts: ['rate<=${MOST_LATE_SHARE}'],
    unanswered: ['rate<=${MOST_LATE_SHARE}'],
    dropped_iterations: ['count==0'],
  },
  discardResponseBodies: true,
};

const startDelay = new Trend('start_delay', true);
const lateStarts = new Rate('late_starts');
const unanswered = new Rate('unanswered');
let warned = false;

// The path goes between the target's own path and its query.
function urlOf(path) {
  if (!path) return target;
  const [, base, query] = /^([^?]*?)\\/*(?:\\?(.*))?$/.exec(target);
  return base + path.replace(/^\\/?/, '/') + (query ? (path.includes('?') ? '&' : '?') + query : '');
}

export default function () {
  const [ms, ownMethod, bytes, path, name] = requests[execution.scenario.iterationInTest].split('|');
  const due = execution.scenario.startTime + ${LEAD_MS} + Number(ms);
  const wait = due - Date.now();
  if (wait > 0) sleep(wait / 1000);

  const method = (__ENV.METHOD || ownMethod).toUpperCase();
  const body = ${JSON.stringify(METHODS_WITH_BODY)}.includes(method) ? 'x'.repeat(Number(bytes)) : null;
  const delay = Math.max(0, Date.now() - due);
  startDelay.add(delay);
  lateStarts.add(delay > lateMs);
  if (delay > lateMs && !warned && execution.vu.idInTest === 1) {
    warned = true;
    console.warn('Requests are starting late. If answers are slow, raise -e VUS; if not, this machine is too busy.');
  }

  const response = http.request(method, urlOf(path || PATHS.get(name)), body, {
    headers: bytes === '0' ? {} : { 'X-Burstlab-Bytes': bytes },
    redirects: 0,
    tags: { name: name || path || 'target' },
    timeout: '${TIMEOUT_SECONDS}s',
  });
  unanswered.add(response.status === 0);
}
`;

function* pieces(source: Source, options: WriteOptions, progress?: Progress): Generator<string> {
  yield openingComment('//', source, options.seed, methodFlag) + SCRIPT_START;
  const totals = yield* requestRows(source, options, methodFlag, progress);
  const users = Math.min(MOST_USERS, Math.max(FEWEST_USERS, totals.mostOpen));
  options.note?.(
    totals.mostOpen > users
      ? `k6 starts ${users} virtual users, and answers that take ${ANSWER_SECONDS} s could need ${totals.mostOpen}. If the run fails on late_starts, raise -e VUS.`
      : `k6 starts enough virtual users for answers within ${ANSWER_SECONDS} s. If the run fails on late_starts, raise -e VUS above ${users}.`,
  );
  yield scriptEnd(totals, users);
}

export const k6: Writer = {
  id: 'k6',
  label: 'k6 script',
  extension: 'js',
  content: 'timed',
  constants: ['size'],
  replay: (file) => `k6 run -e URL=TARGET ${file}`,
  write: (source, options, progress) => inPieces(pieces(source, options, progress)),
};
