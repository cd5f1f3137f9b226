/** Turns a file's local times into instants. Where the clocks went back, the order of the rows tells the two hours apart. */
import type { Zone } from '../../trace/zone.ts';
import { present } from '../column-shapes.ts';

/** In seconds. Every change of the clocks falls on a quarter of an hour. */
const QUARTER = 900;

export class LocalTimes {
  /** The rows that fell in the second of two hours with the same name. */
  repeated = 0;
  private readonly zone: Zone;
  /** The quarter of an hour that was last looked up, and its offsets. */
  private quarter = NaN;
  private offsets: number[] = [];
  /** 1 where the oldest row comes first, and -1 where the newest does. */
  private readonly direction: number;
  private previous = NaN;
  /** The longest step against that direction: a log of completed requests is a little out of order. */
  private disorder = 0;
  /** How many rows share each of the last two times, the latest first, and the step between them. */
  private readonly runs = [0, 0];
  private step = NaN;
  /** Inside the hours with the same name: whether the file has come to the other one, and the rows at each time. */
  private twice: { turned: boolean; latest: number; rows: Map<number, number>; series: number } | null = null;

  constructor(zone: Zone, sample: number[]) {
    this.zone = zone;
    const times = present(sample);
    const rises = times.reduce((sum, time, i) => sum + (Math.sign(time - times[i - 1]) || 0), 0);
    this.direction = rises < 0 ? -1 : 1;
  }

  /** Takes the rows in the file's order. NaN for a time that the clocks skipped. */
  instantOf(local: number): number {
    if (Number.isNaN(local)) return NaN;
    const quarter = Math.floor(local / QUARTER) * QUARTER;
    if (quarter !== this.quarter) {
      this.quarter = quarter;
      this.offsets = this.zone.instantsOf(quarter).map((instant) => quarter - instant);
    }
    const { offsets } = this;
    if (offsets.length === 0) return NaN;
    if (offsets.length === 1) {
      this.follow(local);
      return local - offsets[0];
    }
    const isLater = this.hasTurned(local, offsets[0] - offsets[1]) === (this.direction === 1);
    if (isLater) this.repeated++;
    return local - offsets[isLater ? 1 : 0];
  }

  /** Learns the file's habits from a row whose time is in no doubt. */
  private follow(local: number): void {
    const { runs } = this;
    const step = local - this.previous;
    const back = -step * this.direction;
    if (!this.twice && back > this.disorder && back < QUARTER) this.disorder = back;
    if (step !== 0) {
      runs[1] = runs[0];
      runs[0] = 0;
      this.step = step;
    }
    runs[0]++;
    this.previous = local;
    this.twice = null;
  }

  /** Whether a row belongs to the hour that the file comes to last. `shift` is how far the clocks went back. */
  private hasTurned(local: number, shift: number): boolean {
    if (!this.twice) {
      const { runs, previous } = this;
      const step = local - previous;
      // On a grid, each time has one row for each series, and any further rows are those of the other hour.
      const onGrid =
        Math.abs(step) >= 60 && (Number.isNaN(this.step) || (step === this.step && runs[0] === runs[1]));
      this.twice = { turned: false, latest: local, rows: new Map(), series: onGrid ? runs[0] : Infinity };
    }
    const { twice } = this;
    const ahead = (local - twice.latest) * this.direction;
    const slack = 2 * this.disorder;
    const isStraggler = twice.turned && slack > 0 && ahead > shift - slack;
    if (isStraggler) return false;
    if (ahead < -slack) twice.turned = true;
    if (ahead > 0 || ahead < -slack) twice.latest = local;
    if (twice.series === Infinity) return twice.turned;
    const rows = (twice.rows.get(local) ?? 0) + 1;
    twice.rows.set(local, rows);
    return twice.turned || rows > twice.series;
  }
}
