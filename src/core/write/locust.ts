/** A file for Locust. Its users each wait for an answer, so one user keeps the clock and starts a greenlet for each request. */
import type { Progress } from '../base/progress.ts';
import {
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

/** Each open request takes a socket, and a process may often have only 1,024 open files. */
const MOST_OPEN = 1000;

const methodFlag = (method: string) => `--method ${method}`;

const SCRIPT_START = `
#
#   --host ...       the target, which is required. A request's path is put after it.
#   --most-open ...  the most requests that can be open at once (default ${MOST_OPEN})
#   --late-ms ...    how long after its time a request counts as late (default ${LATE_MS})
from locust import HttpUser, events, task  # First, since it prepares the other modules for gevent.

import logging
import re
import sys
import time
from http.cookiejar import DefaultCookiePolicy

import gevent
from gevent.pool import Pool
from locust.exception import StopUser
from urllib3 import PoolManager

# Paths for requests that have only a name, such as "kind 1": "/search".
PATHS = {}

# milliseconds|method|bytes|path|name
REQUESTS = """
`;

const scriptEnd = ({ requests }: RequestTotals) => `"""
COUNT = ${requests}


@events.init_command_line_parser.add_listener
def add_options(parser):
    parser.add_argument("--method", default="", help="Send every request with this method")
    parser.add_argument("--most-open", type=int, default=${MOST_OPEN}, help="The most requests open at once")
    parser.add_argument("--late-ms", type=int, default=${LATE_MS}, help="The delay at which a start is late")


@events.init.add_listener
def refuse_bad_start(environment, **_):
    options = environment.parsed_options
    if options.worker or options.master:
        sys.exit("A replay keeps one clock, so run it in one process.")
    if not re.match(r"${TARGET_PATTERN}", options.host or ""):
        sys.exit("Name the target with --host, beginning with http:// or https://.")
    if options.most_open < 1 or options.late_ms < 1:
        sys.exit("--most-open and --late-ms must be above 0.")
    if COUNT == 0:
        sys.exit("This export holds no requests.")


def url_of(target, path):
    """The path goes between the target's own path and its query."""
    if not path:
        return target
    base, _, query = target.partition("?")
    url = base.rstrip("/") + (path if path.startswith("/") else "/" + path)
    return url + ("&" if "?" in path else "?") + query if query else url


class Replay(HttpUser):
    # A second user would send every request again.
    fixed_count = 1
    pool_manager = PoolManager(maxsize=${MOST_OPEN})

    def on_start(self):
        self.options = self.environment.parsed_options
        self.open_requests = Pool(self.options.most_open)
        self.finished = self.late = 0
        self.longest_delay = 0.0
        # The requests come from many people, so none gets another's cookies.
        self.client.cookies.set_policy(DefaultCookiePolicy(allowed_domains=[]))

    @task
    def replay(self):
        start = time.monotonic() + ${LEAD_MS / 1000}
        for row in re.finditer(".+", REQUESTS):
            ms, *request = row.group().split("|")
            due = start + float(ms) / 1000
            gevent.sleep(max(0, due - time.monotonic()))
            self.open_requests.spawn(self.send, due, *request)
        self.open_requests.join()
        if self.options.headless:
            gevent.spawn(self.environment.runner.quit)
        raise StopUser()

    def send(self, due, method, size, path, name):
        method = (self.options.method or method).upper()
        body = b"x" * int(size) if method in ${JSON.stringify(METHODS_WITH_BODY)} else None
        delay = 1000 * (time.monotonic() - due)
        self.longest_delay = max(self.longest_delay, delay)
        if delay > self.options.late_ms:
            self.late += 1
            if self.late == 1:
                logging.warning(
                    "Requests are starting late. If answers are slow, raise --most-open; if not, this machine is too busy."
                )
        self.client.request(
            method,
            url_of(self.host, path or PATHS.get(name)),
            name=name or path or "target",
            data=body,
            headers={} if size == "0" else {"X-Burstlab-Bytes": size},
            allow_redirects=False,
            timeout=${TIMEOUT_SECONDS},
        )
        self.finished += 1

    def on_stop(self):
        self.open_requests.kill()
        summary = (
            f"{self.finished} of {COUNT} requests finished, and {self.late} started late. "
            f"The longest delay was {self.longest_delay:.0f} ms."
        )
        if self.finished < COUNT or self.late > ${MOST_LATE_SHARE} * COUNT:
            logging.error("The replay did not keep to its times: " + summary)
            self.environment.process_exit_code = 1
        else:
            logging.info(summary)
`;

function* pieces(source: Source, options: WriteOptions, progress?: Progress): Generator<string> {
  yield openingComment('#', source, options.seed, methodFlag) + SCRIPT_START;
  yield scriptEnd(yield* requestRows(source, options, methodFlag, progress));
}

export const locust: Writer = {
  id: 'locust',
  label: 'Locust file',
  extension: 'py',
  content: 'timed',
  constants: ['size'],
  replay: (file) => `locust -f ${file} --headless --host TARGET`,
  write: (source, options, progress) => inPieces(pieces(source, options, progress)),
};
