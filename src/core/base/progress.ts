/** Told how far a long job has come, as a fraction from 0 to 1. */
export type Progress = (fraction: number) => void;
