/** Where the states and arrows of a state diagram go, and how heavy each arrow is. */

export interface Point {
  x: number;
  y: number;
}

export const WIDTH = 380;
/** The lightest arrow stands for a rate this many powers of ten below the heaviest, or for the least rate if that is lower. */
const LEAST_DECADES = 1.5;

/** The states lie on a ring, clockwise from the top. Two lie side by side. */
export function ringOf(states: number) {
  const height = states === 2 ? 150 : states <= 4 ? 260 : 310;
  const radius = states <= 4 ? 38 : states <= 7 ? 30 : 23;
  const across = states === 2 ? 120 : WIDTH / 2 - radius - 20;
  const [up, lowered] = states === 3 ? [114, 28] : [height / 2 - radius - 4, 0];
  const centres = Array.from({ length: states }, (_, i): Point => {
    const angle = states === 2 ? Math.PI * (1 + i) : (2 * Math.PI * i) / states - Math.PI / 2;
    return { x: WIDTH / 2 + across * Math.cos(angle), y: height / 2 + lowered + up * Math.sin(angle) };
  });
  return { height, radius, centres, bend: states === 2 ? 62 : states <= 7 ? 24 : 14 };
}

/**
 * A rate's weight from 0 to 1 among those above 0. It follows the logarithm, since rates often differ a thousandfold.
 *
 * @example weigher([1, 10, 100])(10) // 0.5
 */
export function weigher(rates: number[]): (rate: number) => number {
  const most = Math.max(...rates);
  const decades = Math.max(LEAST_DECADES, Math.log10(most / Math.min(...rates.filter((rate) => rate > 0))));
  return (rate) => Math.max(0, 1 + Math.log10(rate / most) / decades);
}

function towards(from: Point, to: Point, distance: number): Point {
  const share = distance / Math.hypot(to.x - from.x, to.y - from.y);
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
}

const text = ({ x, y }: Point) => `${x} ${y}`;

/** An arrow from rim to rim, as paths. It bends to its left, which parts it from the one that comes back. */
export function arrowOf(
  { centres, radius, bend }: ReturnType<typeof ringOf>,
  from: number,
  to: number,
  width: number,
) {
  const [a, b] = [centres[from], centres[to]];
  const length = Math.hypot(b.x - a.x, b.y - a.y);
  const aside = (distance: number) => ({
    x: (a.x + b.x) / 2 + (distance * (b.y - a.y)) / length,
    y: (a.y + b.y) / 2 - (distance * (b.x - a.x)) / length,
  });
  const control = aside(bend);
  const headLength = 5 + 1.2 * width;
  const [start, tip] = [a, b].map((centre) => towards(centre, control, radius + 2));
  const neck = towards(tip, control, headLength);
  const barbs = [0.55, -0.55].map((side) => ({
    x: neck.x + side * (tip.y - neck.y),
    y: neck.y - side * (tip.x - neck.x),
  }));
  return {
    shaft: `M${text(start)}Q${text(control)} ${text(neck)}`,
    head: `M${[tip, ...barbs].map(text).join('L')}z`,
    label: aside(0.7 * bend + 9),
  };
}
