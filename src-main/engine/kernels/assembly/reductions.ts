// NaN is no value in these. It fails every comparison, so it needs no branch.

/** The minimum and maximum of each `width` samples, 4 or more, or NaN twice. */
export function bucketExtremes(samples: usize, count: usize, width: usize, pairs: usize): void {
  for (let start = samples; start < samples + 4 * count; start += 4 * width, pairs += 8) {
    let low = f32x4.splat(Infinity);
    let high = f32x4.neg(low);
    // The last four may overlap those before them.
    const last = start + 4 * width - 16;
    for (let at = start; at < last; at += 16) {
      low = f32x4.pmin(low, v128.load(at));
      high = f32x4.pmax(high, v128.load(at));
    }
    low = f32x4.pmin(low, v128.load(last));
    high = f32x4.pmax(high, v128.load(last));
    // With the maxima negated, one minimum across the lanes gives both.
    high = f32x4.neg(high);
    const front = v128.shuffle<f32>(low, high, 0, 4, 1, 5);
    const halves = f32x4.pmin(front, v128.shuffle<f32>(low, high, 2, 6, 3, 7));
    const both = f32x4.pmin(halves, v128.shuffle<f32>(halves, halves, 2, 3, 0, 1));
    const least = f32x4.extract_lane(both, 0);
    const most = -f32x4.extract_lane(both, 1);
    store<f32>(pairs, least <= most ? least : NaN);
    store<f32>(pairs, least <= most ? most : NaN, 4);
  }
}
