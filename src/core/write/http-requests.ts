/**
 * The table of requests that the k6 and Locust scripts share. A row is `milliseconds|method|bytes|path|name`, such as
 * `1250.5|POST|300|/cart|`. Rows hold no character that could end a string in either language, so a trace's text stays text.
 */
import { countOf } from '../base/format.ts';
import type { Progress } from '../base/progress.ts';
import type { Arrival } from './arrival.ts';
import { arrivalsOf, isWork } from './arrivals.ts';
import { firstSize, optionalSize } from './sizes.ts';
import { originOf, type Source } from './source.ts';
import { commentText, verdictComments, type WriteOptions } from './writer.ts';

/** A request is late if it starts this long after its time. Both scripts let the user change it. */
export const LATE_MS = 100;
/** A run fails if a larger share of its requests is late. */
export const MOST_LATE_SHARE = 0.01;
/** The wait before the first request, in which the tool starts up. */
export const LEAD_MS = 1000;
/** A request is given up after this long. */
export const TIMEOUT_SECONDS = 60;
/** A scheme and a whole host, so that a path put after it cannot become part of the host. Valid in both languages. */
export const TARGET_PATTERN = String.raw`^https?:\/\/[^\s\/\\?#]+([\/?][^\s#]*)?$`;
export const METHODS_WITH_BODY = ['POST', 'PUT', 'PATCH'];
/** The methods that only read. Any other may change data. */
const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS', 'TRACE'];

/** Both tools keep statistics for each name, so further names are counted together as "other". */
const MOST_NAMES = 100;
/** Requests are counted in spans of this length, to estimate how many are open at once. */
export const ANSWER_SECONDS = 2;

/** What is known once the last row is written. */
export interface RequestTotals {
  requests: number;
  /** The time of the last one. */
  seconds: number;
  /** No more than this many are open at once, if each is answered within ANSWER_SECONDS. */
  mostOpen: number;
}

/** How a tool's user sends every request with one method, such as `-e METHOD=GET`. */
type MethodFlag = (method: string) => string;

const utf8 = new TextEncoder();
const percentEncoded = (text: string) =>
  Array.from(utf8.encode(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');

/** Keeps spaces, and what a URL's path and query may hold, which is no double quote, backtick, backslash, brace or bar. */
const plainText = (text: string) =>
  text.replace(/[^\w .~!$&'()*+,;=:@/?%-]+|%(?![\dA-Fa-f]{2})/g, percentEncoded);

/** A category as a path that begins with a slash, or else as a name. A whole URL loses its host. */
function placeOf(category: string): { path: string; name: string } {
  const local = category.replace(/^[a-z][a-z\d+.-]*:\/\/[^/?#]*\/?/i, '/');
  if (!local.startsWith('/')) return { path: '', name: plainText(local) };
  return { path: plainText(local).replaceAll(' ', '%20'), name: '' };
}

/** Null for what a log may hold in a method's place, and for CONNECT, which asks for a tunnel to another host. */
function sendableMethod(method: string): string | null {
  const upper = method.toUpperCase();
  return /^[A-Z][A-Z-]{2,19}$/.test(upper) && upper !== 'CONNECT' ? upper : null;
}

/** The arrivals, and the bytes of each. Work is cut into requests in its own unit, which may not be bytes. */
function sizedArrivals(source: Source, options: WriteOptions, progress?: Progress) {
  const work = isWork(source, null, options);
  const size = work ? firstSize(source, options) : optionalSize(source, 'size', options);
  const { unit } = source.quantity;
  const bytesPerUnit = !work || unit === 'bytes' || unit === '' ? 1 : unit === 'bits' ? 1 / 8 : 0;
  return {
    arrivals: arrivalsOf(source, { unit: null, size }, options, progress),
    bytesOf: (arrival: Arrival) => Math.max(0, Math.round(arrival.size * bytesPerUnit)),
  };
}

/** Counts arrivals in two neighbouring spans, which between them hold any stretch of ANSWER_SECONDS. */
function openCounter(): (time: number) => number {
  let [span, before, within] = [0, 0, 0];
  return (time) => {
    const now = Math.floor(time / ANSWER_SECONDS);
    if (now > span) [span, before, within] = [now, now === span + 1 ? within : 0, 0];
    return before + ++within;
  };
}

/** The comment that opens a script, each line behind a language's `mark`. */
export function openingComment(mark: string, source: Source, seed: number, methodFlag: MethodFlag): string {
  const help = [
    '',
    'Each request starts at its own time, whether or not earlier ones were answered. The run fails if more than',
    `${100 * MOST_LATE_SHARE}% of them start late. All go to the target that you name, and no redirect is followed.`,
    '',
    'Take care: POST, PUT, PATCH and DELETE requests are sent as such, and can change or delete data on the target.',
    `${methodFlag('GET')} sends every request as a GET.`,
    '',
    `A request's size is sent in the header X-Burstlab-Bytes. ${METHODS_WITH_BODY.join(', ')}: also as a body of that many bytes.`,
  ];
  return [
    `${mark} ${originOf(source, seed, commentText)}`,
    ...verdictComments(mark, source),
    ...help.map((line) => `${mark} ${line}`.trimEnd()),
  ].join('\n');
}

/** Yields the rows, and then notes what the user should know before sending them. */
export function* requestRows(
  source: Source,
  options: WriteOptions,
  methodFlag: MethodFlag,
  progress?: Progress,
): Generator<string, RequestTotals> {
  const { arrivals, bytesOf } = sizedArrivals(source, options, progress);
  const totals = { requests: 0, seconds: 0, mostOpen: 0 };
  const counts = { changing: 0, unsendable: 0, pathless: 0, grouped: 0, sized: 0 };
  const openAt = openCounter();
  const knownPlaces = new Map<string, ReturnType<typeof placeOf>>();

  for (const arrival of arrivals) {
    const { time, category = '' } = arrival;
    const method = arrival.method ? sendableMethod(arrival.method) : 'GET';
    if (method === null) counts.unsendable++;
    else if (!SAFE_METHODS.includes(method)) counts.changing++;

    let place = knownPlaces.get(category);
    if (!place) {
      place = placeOf(category);
      if (knownPlaces.size < MOST_NAMES) knownPlaces.set(category, place);
      else {
        place.name = 'other';
        counts.grouped++;
      }
    }
    if (place.name && !place.path) counts.pathless++;

    const bytes = bytesOf(arrival);
    if (bytes > 0) counts.sized++;
    totals.requests++;
    totals.seconds = time;
    totals.mostOpen = Math.max(totals.mostOpen, openAt(time));
    yield `${Math.round(1e4 * time) / 10}|${method ?? 'GET'}|${bytes}|${place.path}|${place.name}\n`;
  }

  const requests = (count: number) => countOf(count, 'request');
  const notes = [
    totals.requests === 0 && 'No request falls in this time, so the script will refuse to start.',
    counts.changing > 0 &&
      `${requests(counts.changing)} can change or delete data on the target, by a method such as POST or DELETE. ${methodFlag('GET')} sends every request as a GET.`,
    counts.unsendable > 0 && `${requests(counts.unsendable)} with CONNECT or no valid method became GET.`,
    counts.pathless > 0 &&
      `The target itself gets ${requests(counts.pathless)} with a name but no path, unless you give the names paths in the script's PATHS.`,
    counts.grouped > 0 &&
      `The tool's statistics list the first ${MOST_NAMES} paths or names, and count the rest (${requests(counts.grouped)}) as "other".`,
    counts.sized > 0 &&
      `A size is sent in the header X-Burstlab-Bytes, and as the body of a POST, PUT or PATCH (${methodFlag('POST')} makes every request one). In a web log it is usually the answer's size.`,
  ];
  for (const note of notes) if (note) options.note?.(note);
  return totals;
}
