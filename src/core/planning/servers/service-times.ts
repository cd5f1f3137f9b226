/** Each request's service time, from a formula and the columns that it names. */
import { countOf, formatDuration, formatNumber, quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { randomStream } from '../../numeric/random.ts';
import { DURATION } from '../../read/details.ts';
import type { Sample } from '../../trace/sample.ts';
import { columnNamed, serviceColumnsOf, unknownColumn, type ServiceColumn } from './columns.ts';
import { formulaError, nameInFormula, parseFormula, type Term, type Variable } from './formula.ts';

/** A formula whose columns have been found, and whose units have been checked. */
export interface Service {
  text: string;
  terms: Term[];
  /** The columns by the names that the formula has for them, with no cell missing. */
  cells: Map<string, Float64Array>;
  /** It draws from a distribution. */
  random: boolean;
  /** It has a unit of time, and so needs traffic whose clock is in seconds. */
  inSeconds: boolean;
  notes: string[];
  warnings: string[];
  /** Units that had to be guessed. */
  assumed: string[];
}

/** A year. A longer time is a timestamp or a size that was taken for one. */
const LONGEST_SERVICE = 365 * 86_400;
/** A term that is this many times more or less than the time in its column has probably been converted twice, or not at all. */
const SUSPECT_FACTOR = 50;

type Remarks = Pick<Service, 'notes' | 'warnings' | 'assumed'>;

/** A missing cell takes the column's mean, which keeps the load. */
function withoutMissing({ name, values }: ServiceColumn, { warnings }: Remarks): Float64Array {
  let [known, total] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    known++;
    total += values[i];
  }
  if (known === values.length) return values;
  const missing = `${quote(name)} has no value for ${formatNumber(values.length - known)} of ${countOf(values.length, 'request')}`;
  if (2 * known < values.length)
    throw new InputError(
      `${missing}, which is too many to take a service time from. Choose another column, or keep only the rows that have one with \`where\`.`,
    );
  warnings.push(`${missing}, which were given the mean of the others.`);
  return values.map((value) => (Number.isNaN(value) ? total / known : value));
}

/**
 * What a column's values are multiplied by in a term. Alone, a column of times is converted to seconds, and
 * so is a multiple of `duration`. Beside a number, a column stands for its cells as the file writes them, so that
 * `latency_ms`, `latency_ms/1000` and `1ms*latency_ms` all mean the same.
 */
function scaleOf(column: ServiceColumn, typed: string, term: Term, { notes, warnings, assumed }: Remarks) {
  const { name, time, logged, unit } = column;
  const only = term.factors.length === 1 && !term.factors[0].divides;
  const alone = only && Math.abs(term.coefficient) === 1 && term.timePower === 0;
  const written = nameInFormula(name);
  if (logged)
    notes.push(
      `The logged duration, ${quote(name)}, may include time spent waiting. If it does, it overstates the service time, and fewer servers would do.`,
    );
  if (!time) {
    if (alone && unit)
      assumed.push(
        `${quote(name)} is in ${unit}, and each was taken for a second of service. Multiply it by the time for one, as in 1ms*${written}.`,
      );
    else if (!unit && (alone || (logged && term.timePower === 0 && term.coefficient > 1 / SUSPECT_FACTOR)))
      assumed.push(
        `The file does not give the unit of ${quote(name)}. Assumed: seconds. Confirm that with 1s*${written}, or write 1ms*${written} for milliseconds.`,
      );
    else if (unit === 'bytes' || unit === 'bits') notes.push(`${quote(name)} is counted in ${unit}.`);
    return { factor: 1, timePower: 0 };
  }
  const isKeyword = typed.toLowerCase() === DURATION;
  // In `duration/1000` for a log in milliseconds, the number is the conversion.
  const convertsItself = term.timePower > 0 || Math.abs(term.coefficient / time.written - 1) < 1e-9;
  const converted = alone || (isKeyword && !convertsItself);
  const factor = converted ? time.held : time.held / time.written;
  if (converted && time.written !== 1)
    notes.push(
      `${quote(name)} is written in units of ${formatDuration(time.written)}, and was converted to seconds.`,
    );
  const multiple = Math.abs(term.coefficient * factor) / time.held;
  if (only && multiple > 0 && Math.max(multiple, 1 / multiple) >= SUSPECT_FACTOR)
    warnings.push(
      `The formula takes ${formatNumber(multiple)} times the time in ${quote(name)}, since ` +
        `${converted ? `${DURATION} is already in seconds` : `beside a number a column stands for its cells as written, in units of ${formatDuration(time.written)}`}. ` +
        `For that time itself, write ${written} alone.`,
    );
  return { factor, timePower: Number(converted) };
}

/** Throws an InputError that gives the place and the cause, for a formula that cannot be used with these columns. */
export function serviceOf(given: string | number, sample: Sample): Service {
  const columns = serviceColumnsOf(sample);
  const text = String(given);
  const remarks: Remarks = { notes: [], warnings: [], assumed: [] };
  const cells = new Map<string, Float64Array>();
  const parsed = parseFormula(
    text,
    columns.map(({ name }) => name),
  );
  const terms = parsed.map((term) => {
    let { coefficient, timePower } = term;
    for (const { variable, divides } of term.factors) {
      if (!('column' in variable)) continue;
      const column = columnNamed(columns, variable.column);
      if (!column) throw formulaError(text, variable.at, unknownColumn(variable.column, sample));
      if (!cells.has(variable.column)) cells.set(variable.column, withoutMissing(column, remarks));
      const scale = scaleOf(column, variable.column, term, remarks);
      coefficient *= divides ? 1 / scale.factor : scale.factor;
      timePower += divides ? -scale.timePower : scale.timePower;
    }
    if (timePower > 1)
      throw formulaError(text, term.at, 'this multiplies a time by a time. Leave out one unit.');
    if (timePower < 0)
      throw formulaError(
        text,
        term.at,
        'this divides by a time, which gives a rate. For 40 tokens a second, write tokens/40.',
      );
    return { ...term, coefficient, timePower };
  });
  return {
    text,
    terms,
    cells,
    random: terms.some(({ factors }) => factors.some(({ variable }) => 'distribution' in variable)),
    inSeconds: terms.some(({ timePower }) => timePower > 0),
    notes: [...new Set(remarks.notes)],
    warnings: [...new Set(remarks.warnings)],
    assumed: [...new Set(remarks.assumed)],
  };
}

function requireSound(services: Float64Array, { text, cells }: Service, rows?: Float64Array): void {
  let total = 0;
  for (let job = 0; job < services.length; job++) {
    const service = services[job];
    total += service;
    if (service >= 0 && service <= LONGEST_SERVICE) continue;
    const row = rows?.[job] ?? job;
    const values = [...cells].map(([name, column]) => `${quote(name)} is ${formatNumber(column[row], 6)}`);
    const where =
      values.length > 0 ? ` for request ${formatNumber(row + 1)}, where ${values.join(' and ')}` : '';
    const [what, advice] = !Number.isFinite(service)
      ? ['has no finite value', 'It divides by zero, or is too large to compute']
      : service < 0
        ? [`is ${formatDuration(service)}`, 'It cannot be negative']
        : [`is ${formatDuration(service)}`, 'That is more than a year, so check its units'];
    throw new InputError(`The service time ${quote(text)} ${what}${where}. ${advice}.`);
  }
  if (total === 0 && services.length > 0)
    throw new InputError(
      `The service time ${quote(text)} is 0 for every request, so there is nothing to serve.`,
    );
}

/** The times of `count` requests. `rows` says which row of the columns each has, where that is not its own. */
export function serviceTimesOf(service: Service, count: number, seed: number, rows?: Float64Array) {
  const random = randomStream(seed, 'service');
  // Multiplying out brackets can put one draw in several terms.
  const known = new Map<Variable, Float64Array>();
  const valuesOf = (variable: Variable) => {
    if ('column' in variable) {
      const cells = service.cells.get(variable.column) as Float64Array;
      return rows ? rows.map((row) => cells[row]) : cells;
    }
    const draw = variable.distribution.sampler(random, variable.args[0], variable.args[1]);
    const draws = known.get(variable) ?? new Float64Array(count).map(() => draw());
    known.set(variable, draws);
    return draws;
  };
  const [services, product] = [new Float64Array(count), new Float64Array(count)];
  for (const { coefficient, factors } of service.terms) {
    product.fill(coefficient);
    for (const { variable, divides } of factors) {
      const values = valuesOf(variable);
      if (divides) for (let i = 0; i < count; i++) product[i] /= values[i];
      else for (let i = 0; i < count; i++) product[i] *= values[i];
    }
    for (let i = 0; i < count; i++) services[i] += product[i];
  }
  requireSound(services, service, rows);
  return services;
}
