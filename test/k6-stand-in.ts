/**
 * Runs a k6 script on a simulated clock, with no network. It follows k6's `shared-iterations` executor and its modules
 * `k6/data` and `k6/execution`: each virtual user runs the whole script once, a SharedArray is built by the first only,
 * a free user takes the next iteration, and those not begun by `maxDuration` count as `dropped_iterations`.
 */
import { createContext, Script } from 'node:vm';

/** `answer` gives each request's status and how long it takes. Returns the requests, and the thresholds that failed. */
export function runK6(text, env, answer = { status: 200, ms: 0 }) {
  const code = text
    .replace(/^import (.*) from '(k6[/\w]*)';$/gm, "const $1 = modules['$2'];")
    .replace(/^export default /m, 'exported.run = ')
    .replace(/^export const options/m, 'exported.options');
  const script = new Script(`(modules, exported, __ENV, Date, console) => {\n${code}\n}`);
  const instantiate = script.runInContext(createContext());
  const [sent, warnings, shared, samples] = [[], [], new Map(), { dropped_iterations: [] }];
  const scenario = { startTime: 1.7e12, iterationInTest: 0 };
  let builds = 0;

  function SharedArray(name, build) {
    if (!shared.has(name)) {
      builds++;
      shared.set(name, Object.freeze(JSON.parse(JSON.stringify(build()))));
    }
    return shared.get(name);
  }
  function Metric(name) {
    samples[name] ??= [];
    return { add: (value) => samples[name].push(Number(value)) };
  }
  function newUser(idInTest) {
    const user = { ms: 0 };
    const request = (method, url, body, params) => {
      sent.push({ ms: user.ms, method, url, body, ...params });
      user.ms += answer.ms;
      return { status: answer.status };
    };
    const modules = {
      k6: { sleep: (seconds) => (user.ms += 1000 * seconds) },
      'k6/data': { SharedArray },
      'k6/execution': { scenario, vu: { idInTest } },
      'k6/http': { request },
      'k6/metrics': { Rate: Metric, Trend: Metric },
    };
    const clock = { now: () => scenario.startTime + user.ms };
    instantiate(modules, user, env, clock, { warn: (line) => warnings.push(line) });
    return user;
  }

  const { scenarios, thresholds } = newUser(0).options;
  const [{ executor, iterations, vus, maxDuration }] = Object.values(scenarios);
  if (executor !== 'shared-iterations' || !(vus >= 1 && vus <= iterations))
    throw new Error(`Cannot run ${executor} with ${vus} users and ${iterations} iterations.`);
  const users = Array.from({ length: vus }, (_, i) => newUser(i + 1));
  for (; scenario.iterationInTest < iterations; scenario.iterationInTest++) {
    const free = users.reduce((first, user) => (user.ms < first.ms ? user : first));
    if (free.ms < 1000 * parseFloat(maxDuration)) free.run();
    else samples.dropped_iterations.push(1);
  }

  const holds = (values, rule) => {
    const [, figure, comparison, limit] = /^(rate|count)(<=|==)([\d.]+)$/.exec(rule);
    const sum = values.reduce((a, b) => a + b, 0);
    const value = figure === 'rate' ? sum / values.length : sum;
    return comparison === '<=' ? value <= Number(limit) : value === Number(limit);
  };
  const failed = Object.keys(thresholds).filter(
    (name) => !thresholds[name].every((rule) => holds(samples[name], rule)),
  );
  return { sent, failed, warnings, builds, vus };
}
