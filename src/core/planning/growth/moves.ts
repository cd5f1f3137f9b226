/**
 * Other users' traffic is the trace's own, taken from another time at which the rhythm stood about as high. A copy
 * reads on from a random such place until the two levels have drifted apart, and then jumps to another. So bursts keep
 * their length and height, which they would not if a night's were squeezed into the peak hour. Where the rhythm is
 * flat, a copy is the trace turned round by a random time.
 */
import { cachedFor } from '../../base/cached.ts';
import { locate, type Random } from '../../numeric/random.ts';

/**
 * A copy jumps to a level within the first factor of the one that it needs, and stays while within the second. Narrower
 * ranges would fill the peak with the few bursts that happened to come there.
 */
const NEAR = 1.3;
const FAR = 1.5;

/** The cells in the order of their levels, and for each cell the range of that order which is near its own level. */
const neighboursOf = cachedFor((level: Float64Array) => {
  const order = Uint32Array.from(level.keys()).sort((a, b) => level[a] - level[b]);
  const first = new Uint32Array(level.length);
  const end = new Uint32Array(level.length);
  let [low, high] = [0, 0];
  for (const cell of order) {
    while (level[order[low]] * NEAR < level[cell]) low++;
    while (high < order.length && level[order[high]] <= level[cell] * NEAR) high++;
    first[cell] = low;
    end[cell] = high;
  }
  return { order, first, end };
});

/**
 * Gives the cell to read for each cell of a copy, if the copy would otherwise read on `from` another. It also jumps
 * once there are twice as many places to choose from as at the last jump. A rare level has few, so copies meet there
 * each other or the trace itself, and would then stay together for ever.
 */
function chooserOfPlaces(level: Float64Array, random: Random): (cell: number, from: number) => number {
  const { order, first, end } = neighboursOf(level);
  let choices = 0;
  return (cell, from) => {
    const ratio = level[cell] / level[from];
    const places = end[cell] - first[cell];
    if (ratio <= FAR && ratio * FAR >= 1 && places < 2 * choices) return from;
    choices = places;
    return order[first[cell] + Math.floor(random() * places)];
  };
}

/**
 * Adds a moved copy of a series to `total`. Where the level must rise by a factor r, the bursts rise by √r, as those of
 * independent users do. Where it must fall, that could give a negative value, so all of the value falls by r.
 */
export function addMovedSeries(
  total: Float64Array,
  values: Float64Array,
  level: Float64Array,
  random: Random,
): void {
  const placeFor = chooserOfPlaces(level, random);
  for (let t = 0, from = 0; t < total.length; t++, from++) {
    from = placeFor(t, from < total.length ? from : 0);
    const ratio = level[t] / level[from];
    const root = Math.sqrt(ratio);
    total[t] += ratio > 1 ? root * values[from] + (ratio - root) * level[from] : ratio * values[from];
  }
}

/** Arrivals in the order of time. `rows` tells which of the trace's arrivals each one is. */
export interface Picked {
  times: Float64Array;
  rows: Uint32Array;
}

/**
 * A moved copy of arrivals, whose `level` is in cells of `step` seconds. What difference in level is left, the speed
 * of reading makes up: a cell takes as much of the source as is expected to hold its own number of arrivals.
 */
export function movedArrivals(source: Picked, level: Float64Array, step: number, random: Random): Picked {
  let times = new Float64Array(source.times.length + 16);
  let rows = new Uint32Array(times.length);
  let count = 0;
  // The place that is being read: a cell, the share of it that lies behind, and the next arrival.
  let [from, behind, next] = [0, 0, 0];
  const placeFor = chooserOfPlaces(level, random);
  const jump = (to: number) => {
    from = to;
    behind = random();
    const time = (from + behind) * step;
    next = locate(source.times, time);
    if (!(source.times[next] > time)) next = source.times.length;
  };
  jump(placeFor(0, 0));
  for (let cell = 0; cell < level.length; cell++) {
    for (let filled = 0; filled < 1;) {
      const place = placeFor(cell, from);
      if (place !== from) jump(place);
      const speed = level[cell] / level[from];
      const reach = behind + (1 - filled) * speed;
      const usedUp = reach >= 1;
      const until = usedUp && from === level.length - 1 ? Infinity : (from + Math.min(reach, 1)) * step;
      for (; next < source.times.length && source.times[next] < until; next++) {
        if (count === times.length) {
          times = doubled(times, new Float64Array(2 * count));
          rows = doubled(rows, new Uint32Array(2 * count));
        }
        const time = (cell + filled + (source.times[next] / step - from - behind) / speed) * step;
        // Rounding must not undo the order.
        times[count] = Math.max(time, count > 0 ? times[count - 1] : 0);
        rows[count++] = source.rows[next];
      }
      filled = usedUp ? filled + (1 - behind) / speed : 1;
      behind = usedUp ? 0 : reach;
      if (usedUp && ++from === level.length) from = next = 0;
    }
  }
  return { times: times.subarray(0, count), rows: rows.subarray(0, count) };
}

function doubled<Column extends Float64Array | Uint32Array>(full: Column, larger: Column): Column {
  larger.set(full);
  return larger;
}

/** Several streams of arrivals as one, merged two at a time. */
export function merged(streams: Picked[]): Picked {
  if (streams.length === 1) return streams[0];
  const a = merged(streams.slice(0, streams.length >> 1));
  const b = merged(streams.slice(streams.length >> 1));
  const times = new Float64Array(a.times.length + b.times.length);
  const rows = new Uint32Array(times.length);
  for (let i = 0, j = 0, k = 0; k < times.length; k++) {
    if (j === b.times.length || (i < a.times.length && a.times[i] <= b.times[j])) {
      times[k] = a.times[i];
      rows[k] = a.rows[i++];
    } else {
      times[k] = b.times[j];
      rows[k] = b.rows[j++];
    }
  }
  return { times, rows };
}
