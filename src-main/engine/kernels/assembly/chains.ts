// The dynamic programme of `fetal/tracker.ts`. Intervals are in logs, and scores in nats.

/** Chains kept per peak. The first is always the one that starts there. */
const SURVIVORS: usize = 5;
/** An interval this far from the usual one does not move it. */
const OUTLIER = 0.18;
const USUAL_RATE = 0.4;

/** The fields of `ChainModel`, in order. */
@unmanaged
class Model {
  shortestS: f64;
  longestS: f64;
  restart: f64;
  optimismPerS: f64;
  jitters: f64;
  steadySlope: f64;
  driftSlope: f64;
  swingSlope: f64;
  steady: f64;
  drift: f64;
  swing: f64;
  skipped: f64;
  alternating: f64;
  compensating: f64;
  irregular: f64;
  anyInterval: f64;
}

/** A chain, as it stands at its last peak. */
@unmanaged
class Chain {
  score: f64;
  last: f64;
  beforeLast: f64;
  pause: f64;
  usual: f64;
  /** The chain that this one prolongs or follows, or −1. */
  parent: i32;
  /** In a peak's first chain: the best chain that ends at this peak or before. */
  leader: i32;
}

function chainAt(chains: usize, index: usize): Chain {
  return changetype<Chain>(chains + index * offsetof<Chain>());
}

export function chainBytesPerPeak(): usize {
  return SURVIVORS * offsetof<Chain>();
}

/** The usual interval follows drift and a sustained new rate, and outlasts an ectopic beat. */
export function nextUsual(usual: f64, last: f64, interval: f64): f64 {
  if (abs(interval - usual) < OUTLIER) return usual + USUAL_RATE * (interval - usual);
  return abs(interval - last) < OUTLIER / 2 ? interval : usual;
}

/** The interval that would make up for a premature one. Infinite after any other. */
function pauseAfter(usual: f64, interval: f64): f64 {
  const change = interval - usual;
  return change < -OUTLIER ? usual + Math.log(2 - Math.exp(change)) : Infinity;
}

/** Two log Laplace densities at once. */
function laplace(
  peakA: f64,
  slopeA: f64,
  offsetA: f64,
  peakB: f64,
  slopeB: f64,
  offsetB: f64,
): v128 {
  return f64x2.sub(
    f64x2(peakA, peakB),
    f64x2.mul(f64x2(slopeA, slopeB), f64x2.abs(f64x2(offsetA, offsetB))),
  );
}

/** The log density of a chain's next interval: the largest over the ways a heart can go on. */
function stepScore(chain: Chain, interval: f64, model: Model): f64 {
  const change = interval - chain.usual;
  const fromLast = interval - chain.last;
  const slope = model.driftSlope;
  const near =
    model.jitters != 0
      ? laplace(model.steady, model.steadySlope, change, model.drift, slope, fromLast)
      : laplace(model.steady, model.steadySlope, fromLast, model.drift, slope, change);
  const far = laplace(
    model.swing,
    model.swingSlope,
    change,
    model.skipped,
    slope,
    change - Math.LN2,
  );
  const ectopic = laplace(
    model.alternating,
    slope,
    interval - chain.beforeLast,
    model.compensating,
    slope,
    interval - chain.pause,
  );
  const best = f64x2.pmax(f64x2.pmax(near, far), f64x2.pmax(ectopic, f64x2.splat(model.irregular)));
  return f64x2.extract_lane(f64x2.pmax(best, v128.shuffle<f64>(best, best, 1, 0)), 0);
}

function prolong(chain: Chain, chains: usize, from: usize, interval: f64, score: f64): void {
  const parent = chainAt(chains, from);
  const isFirst = from % SURVIVORS == 0;
  chain.score = score;
  chain.parent = <i32>from;
  chain.last = interval;
  chain.beforeLast = isFirst ? interval : parent.last;
  chain.usual = isFirst ? interval : nextUsual(parent.usual, parent.last, interval);
  chain.pause = pauseAfter(chain.usual, interval);
}

/** Keeps the best chains that reach `peak` from the peaks `first` up to `end`. */
function reach(
  times: usize,
  evidence: f64,
  peak: usize,
  first: usize,
  end: usize,
  model: Model,
  chains: usize,
): void {
  const base = peak * SURVIVORS;
  // A chain this far behind the one that starts here cannot catch up by knowing its rate.
  const hopeless = chainAt(chains, base).score - (model.steady - model.anyInterval);
  let weakest = chainAt(chains, base + 1);
  for (let before = first; before < end; before++) {
    const intervalS = load<f64>(times + 8 * peak) - load<f64>(times + 8 * before);
    const interval = Math.log(intervalS);
    const bonus = evidence - interval + model.optimismPerS * intervalS;
    const floor = weakest.score > hopeless ? weakest.score : hopeless;
    let from = before * SURVIVORS;
    let best = chainAt(chains, from).score + model.anyInterval;
    for (let index = from + 1, stop = from + SURVIVORS; index < stop; index++) {
      const chain = chainAt(chains, index);
      const ceiling = chain.score + model.steady;
      if (ceiling <= best || ceiling + bonus <= floor) continue;
      const score = chain.score + stepScore(chain, interval, model);
      if (score > best) {
        best = score;
        from = index;
      }
    }
    if (best + bonus <= floor) continue;
    prolong(weakest, chains, from, interval, best + bonus);
    for (let index = base + 1; index < base + SURVIVORS; index++) {
      if (chainAt(chains, index).score < weakest.score) weakest = chainAt(chains, index);
    }
  }
}

/** Writes three doubles for each link of a chain, last first: its peak, its gain, and 1 at a start. */
function traceBack(chains: usize, last: i32, links: usize): usize {
  let count: usize = 0;
  for (let index = last; index >= 0; index = chainAt(chains, index).parent, count++) {
    const chain = chainAt(chains, index);
    const before = chain.parent < 0 ? 0 : chainAt(chains, chain.parent).score;
    store<f64>(links + 24 * count, <f64>(<usize>index / SURVIVORS));
    store<f64>(links + 24 * count, chain.score - before, 8);
    store<f64>(links + 24 * count, <usize>index % SURVIVORS == 0 ? 1 : 0, 16);
  }
  return count;
}

/** Finds the best chain through one peak or more, and gives how many `links` it has. */
export function likeliestChain(
  times: usize,
  evidence: usize,
  count: usize,
  fields: usize,
  chains: usize,
  links: usize,
): usize {
  const model = changetype<Model>(fields);
  let first: usize = 0;
  let end: usize = 0;
  let leader: usize = 0;
  for (let peak: usize = 0; peak < count; peak++) {
    const timeS = load<f64>(times + 8 * peak);
    while (timeS - load<f64>(times + 8 * first) > model.longestS) first++;
    while (timeS - load<f64>(times + 8 * end) >= model.shortestS) end++;
    const base = peak * SURVIVORS;
    for (let index = base + 1; index < base + SURVIVORS; index++) {
      chainAt(chains, index).score = -Infinity;
    }

    const start = chainAt(chains, base);
    const earlier = end > 0 ? chainAt(chains, (end - 1) * SURVIVORS).leader : -1;
    const fresh = timeS < model.longestS ? 0 : -model.restart;
    const resumed = earlier < 0 ? -Infinity : chainAt(chains, earlier).score - model.restart;
    start.score = load<f64>(evidence + 8 * peak) + max(fresh, resumed);
    start.parent = resumed > fresh ? earlier : -1;
    reach(times, load<f64>(evidence + 8 * peak), peak, first, end, model, chains);

    for (let index = base; index < base + SURVIVORS; index++) {
      if (chainAt(chains, index).score > chainAt(chains, leader).score) leader = index;
    }
    start.leader = <i32>leader;
  }
  return traceBack(chains, <i32>leader, links);
}
