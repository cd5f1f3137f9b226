/** The trace or a model, with its result for one section. */
export interface DrawnSeries<T> {
  key: string;
  name: string;
  colour: string;
  isTrace: boolean;
  moving: boolean;
  result: T;
}
