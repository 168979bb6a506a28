import { clamp, mean, median } from '../math/statistics.ts';

/** The fit has full weight this far from the R wave, and none beyond `REACH_S`. */
const FLAT_S = 0.05;
const REACH_S = 0.075;
/** Where a cycle holds no QRS complex, and so shows what a fit would take for one. */
const QUIET_OFFSETS_S = [-0.17, 0.17, 0.25];
const POWER_ITERATIONS = 8;
/** A direction learnt from fewer beats would be that of one fetal complex. */
const FEWEST_TO_LEARN = 15;

function inner(a: Float32Array, b: Float32Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

export function accumulate(target: Float32Array, source: Float32Array, factor: number): void {
  for (let k = 0; k < source.length; k++) target[k] += factor * source[k];
}

function multiply(target: Float32Array, factors: Float32Array): void {
  for (let k = 0; k < target.length; k++) target[k] *= factors[k];
}

/** Makes a vector a unit one, orthogonal to the basis, or zero when nothing is left of it. */
function orthonormalise(vector: Float32Array, basis: Float32Array[]): Float32Array {
  for (const earlier of basis) accumulate(vector, earlier, -inner(vector, earlier));
  const size = Math.sqrt(inner(vector, vector));
  for (let k = 0; k < vector.length; k++) vector[k] = size > 1e-12 ? vector[k] / size : 0;
  return vector;
}

/** The direction outside the basis in which most beats vary. Loud beats count as typical ones. */
function leadingDirection(rests: Float32Array[], basis: Float32Array[]): Float32Array {
  const energies = rests.map((rest) => inner(rest, rest));
  const typical = median(energies);
  const weights = energies.map((energy) => 1 / (Math.max(energy, typical) || Infinity));
  let direction: Float32Array = basis[1].map(
    (_, k) => (basis[1][k + 1] ?? 0) - (basis[1][k - 1] ?? 0),
  );
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    const next = new Float32Array(direction.length);
    for (let beat = 0; beat < rests.length; beat++) {
      accumulate(next, rests[beat], weights[beat] * inner(rests[beat], direction));
    }
    direction = orthonormalise(next, basis);
  }
  return direction;
}

/** Fills `rest` with the tapered difference from the template, from `start` on. Missing is 0. */
function taperedRest(
  row: Float32Array,
  template: Float32Array,
  start: number,
  taper: Float32Array,
  rest: Float32Array,
): void {
  for (let k = 0; k < rest.length; k++) {
    rest[k] = taper[k] * (row[start + k] - template[start + k]) || 0;
  }
}

function innerOfEach(vectors: Float32Array[], direction: Float32Array): Float64Array {
  const products = new Float64Array(vectors.length);
  for (let i = 0; i < products.length; i++) products[i] = inner(vectors[i], direction);
  return products;
}

/**
 * How each beat's QRS complex departs from the template, centred on sample `centre` of its row.
 *
 * The departure is fitted along the template, its slope and the direction in which the beats vary
 * most. Any fit also takes some of the fetal signal, so each direction has a Wiener gain: it is used
 * only as far as the beats vary more along it than the quiet part of the cycle does.
 */
export function fitDepartures(
  rows: Float32Array[],
  template: Float32Array,
  centre: number,
  rateHz: number,
): Float32Array[] {
  const reach = Math.round(REACH_S * rateHz);
  const length = 2 * reach + 1;
  const taper = Float32Array.from({ length }, (_, k) =>
    Math.sqrt(clamp((REACH_S - Math.abs(k - reach) / rateHz) / (REACH_S - FLAT_S), 0, 1)),
  );
  const restsAt = (offsetS: number): Float32Array[] => {
    const start = centre + Math.round(offsetS * rateHz) - reach;
    const store = new Float32Array(rows.length * length);
    if (start < 0 || start + length > template.length) return [];
    return rows.map((row, beat) => {
      const rest = store.subarray(beat * length, (beat + 1) * length);
      taperedRest(row, template, start, taper, rest);
      return rest;
    });
  };
  const rests = restsAt(0);
  const quiet = QUIET_OFFSETS_S.flatMap(restsAt);
  const departures = rests.map(() => new Float32Array(length));
  const basis: Float32Array[] = [];

  const fitAlong = (vector: Float32Array): void => {
    const direction = orthonormalise(vector, basis);
    basis.push(direction);
    const amounts = innerOfEach(rests, direction);
    const chance = innerOfEach(quiet, direction);
    const ratio = quiet.length > 0 ? robustPower(chance) / (robustPower(amounts) || Infinity) : 0;
    const gain = clamp(1 - ratio, 0, 1);
    amounts.forEach((amount, beat) => {
      accumulate(departures[beat], direction, gain * amount);
      accumulate(rests[beat], direction, -amount);
    });
  };
  const first = centre - reach;
  fitAlong(taper.map((weight, k) => weight * template[first + k]));
  fitAlong(taper.map((weight, k) => weight * (template[first + k + 1] - template[first + k - 1])));
  if (rows.length >= FEWEST_TO_LEARN) fitAlong(leadingDirection(rests, basis));

  for (const departure of departures) multiply(departure, taper);
  return departures;
}

/** The square of the mean size, on which a few artefacts have little hold. */
function robustPower(values: Float64Array): number {
  return mean(values.map(Math.abs)) ** 2;
}
