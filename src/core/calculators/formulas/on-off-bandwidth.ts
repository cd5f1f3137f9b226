interface OnOffSource {
  peak: number;
  on: number;
  off: number;
  /** The size of packets that come as Poisson arrivals while the source is on; 0 for fluid. */
  packet: number;
}

/**
 * The effective bandwidth of a source with exponential on and off times: the capacity at which its backlog's tail
 * falls as exp(-θ · size), for θ = `decay` > 0 (Jagerman et al., section 3.9). It is the leading eigenvalue of the
 * source's generator with a gain g added while on, over θ:
 *
 *   bandwidth = (b + √(b² + 4 g / off)) / (2 θ),   b = g - 1 / on - 1 / off
 *
 * For fluid g = θ · peak, and for packets g = (exp(θ · packet) - 1) · peak / packet. Any consistent units will do.
 *
 * @example onOffBandwidth({ peak: 8, on: 0.05, off: 0.15, packet: 0 }, 2) // 3.15
 */
export function onOffBandwidth({ peak, on, off, packet }: OnOffSource, decay: number): number {
  const gain = packet > 0 ? (peak * Math.expm1(decay * packet)) / packet : peak * decay;
  if (off === 0) return gain / decay;
  const [b, p] = [gain - 1 / on - 1 / off, gain / off];
  const root = Math.hypot(b, 2 * Math.sqrt(p));
  return (b < 0 ? (2 * p) / (root - b) : (b + root) / 2) / decay;
}
