export const logistic = (x: number) => 1 / (1 + Math.exp(-x));
export const clamp = (value: number, low: number, high: number) => Math.min(high, Math.max(low, value));
