/** An ISO time stamp, counted from just before the end of a month. */
export const iso = (timeS: number): string =>
  new Date(Date.UTC(2024, 0, 31, 23, 59, 58, 200) + Math.round(1000 * timeS)).toISOString();

/** The error of a row's time stamp, in samples: irregular, and under half a sample. */
export const jitter = (i: number): number => 0.45 * Math.sin(i * i);
