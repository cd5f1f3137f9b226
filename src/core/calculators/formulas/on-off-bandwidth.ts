interface OnOffSource {
  peak: number;
  on: number;
  off: number;
  /** The size of packets that come as Poisson arrivals while the source is on; 0 for fluid. */
  packet: number;
}

/** The effective bandwidth for a backlog whose tail falls as exp(-decay * size) (Jagerman et al., section 3.9). */
export function onOffBandwidth({ peak, on, off, packet }: OnOffSource, decay: number): number {
  const gain = packet > 0 ? (peak * Math.expm1(decay * packet)) / packet : peak * decay;
  if (off === 0) return gain / decay;
  const [b, p] = [gain - 1 / on - 1 / off, gain / off];
  const root = Math.hypot(b, 2 * Math.sqrt(p));
  return (b < 0 ? (2 * p) / (root - b) : (b + root) / 2) / decay;
}
