import type { Progress } from '../../engine/progress.ts';
import { viewOf, type Bytes } from '../io/bytes.ts';
import { checkLimit } from '../limits.ts';
import { damaged, unsupported } from '../problems.ts';
import type { SignalSpec } from './header.ts';
import { DIFFERENCES, SAMPLE_FORMATS, type SampleFormat } from './sample-formats.ts';

const BLOCK_SAMPLES = 2 ** 16;

/** WFDB's gain for a signal whose header gives none. */
const DEFAULT_GAIN = 200;

/** Part of one signal to be read into `out`, from its sample `first` on. */
export interface Request {
  signal: SignalSpec;
  first: number;
  out: Float32Array;
}

/** One file of frames, each of which holds a sample or several of every signal in the file. */
export class SignalFile {
  readonly name: string;
  readonly signals: SignalSpec[];
  /** The whole frames in the file. */
  readonly frameCount: number;
  readonly #bytes: Bytes;
  readonly #format: SampleFormat;
  readonly #frameSamples: number;
  readonly #blockFrames: number;
  /** Where each signal starts within a frame. */
  readonly #places: number[] = [];
  /** For differences: each signal's value before each block, so that reading can start there. */
  readonly #levels: number[][];

  constructor(headerName: string, bytes: Bytes, signals: SignalSpec[]) {
    const [{ format: number, byteOffset }] = signals;
    const format = SAMPLE_FORMATS[number];
    if (!format) {
      const remedy = "Convert it to format 16 with WFDB's xform.";
      throw unsupported(headerName, `uses WFDB format ${number}, which is not read`, remedy);
    }
    if (signals.some((signal) => signal.format !== number)) {
      throw damaged(headerName, `it gives ${bytes.name} more than one sample format`);
    }
    let frameSamples = 0;
    for (const signal of signals) {
      this.#places.push(frameSamples);
      frameSamples += signal.samplesPerFrame;
    }
    checkLimit(headerName, 'blockBytes', 4 * frameSamples);
    const dataBytes = Math.max(0, bytes.size - byteOffset);
    let samples = Math.floor((dataBytes * format.groupSamples) / format.groupBytes);
    // The second sample of format 310 needs all four bytes of its group.
    if (number === 310 && dataBytes % 4 === 3) samples--;

    this.name = bytes.name;
    this.signals = signals;
    this.frameCount = Math.floor(samples / frameSamples);
    this.#bytes = bytes;
    this.#format = format;
    this.#frameSamples = frameSamples;
    this.#blockFrames = Math.ceil(BLOCK_SAMPLES / frameSamples);
    this.#levels = [signals.map((signal) => signal.initialValue)];
  }

  /** Each signal's 16-bit sum over the first `frameCount` frames. Call it before `read`. */
  checksums(frameCount: number, progress: Progress): number[] {
    const sums = this.signals.map(() => 0);
    for (let block = 0; block * this.#blockFrames < frameCount; block++) {
      progress((block * this.#blockFrames) / frameCount, 'Verifying');
      const digits = this.#block(block, frameCount);
      this.signals.forEach(({ samplesPerFrame }, index) => {
        for (let k = 0; k < samplesPerFrame; k++) {
          sums[index] =
            (sums[index] + sumEvery(digits, this.#places[index] + k, this.#frameSamples)) & 0xffff;
        }
      });
    }
    return sums;
  }

  /** Leaves alone what lies beyond the first `frameCount` frames. */
  read(requests: Request[], frameCount: number): void {
    const frames = Math.min(frameCount, this.frameCount);
    const spans = requests.map(({ signal, first, out }) => {
      const from = first + signal.skew * signal.samplesPerFrame;
      return { signal, out, from, to: from + out.length };
    });
    const firstFrame = Math.min(...spans.map((s) => s.from / s.signal.samplesPerFrame));
    const endFrame = Math.max(...spans.map((s) => s.to / s.signal.samplesPerFrame));
    const stride = this.#frameSamples;
    const { missing } = this.#format;

    let block = Math.floor(firstFrame / this.#blockFrames);
    for (; block * this.#blockFrames < Math.min(frames, endFrame); block++) {
      const digits = this.#block(block, frames);
      for (const { signal, out, from, to } of spans) {
        const { samplesPerFrame } = signal;
        const blockStart = block * this.#blockFrames * samplesPerFrame;
        const start = Math.max(from, blockStart);
        const end = Math.min(to, blockStart + (digits.length / stride) * samplesPerFrame);
        if (end <= start) continue;
        const own = digits.subarray(this.#places[this.signals.indexOf(signal)]);
        toPhysical(
          own,
          stride,
          start - blockStart,
          out.subarray(start - from, end - from),
          signal,
          missing,
        );
      }
    }
  }

  /** The digital values of one block of frames, interleaved as in the file. */
  #block(block: number, frameCount: number): Int32Array {
    const { groupSamples, groupBytes, sample } = this.#format;
    const firstFrame = block * this.#blockFrames;
    const frames = Math.min(this.#blockFrames, frameCount - firstFrame);
    const digits = new Int32Array(frames * this.#frameSamples);
    const first = firstFrame * this.#frameSamples;
    const skipped = first % groupSamples;
    const offset = this.signals[0].byteOffset + ((first - skipped) / groupSamples) * groupBytes;
    const length = Math.ceil((skipped + digits.length) / groupSamples) * groupBytes;
    const stored = this.#bytes.read(offset, length);
    // A file may end inside its last group.
    const view = viewOf(stored.length < length ? Buffer.concat([stored], length) : stored);
    if (this.signals[0].format === 16 && view.byteOffset % 2 === 0) {
      // The commonest format is the processor's own.
      digits.set(new Int16Array(view.buffer, view.byteOffset, digits.length));
    } else {
      for (let i = 0; i < digits.length; i++) digits[i] = sample(view, skipped + i);
    }

    if (this.signals[0].format === DIFFERENCES) {
      this.#levels[block + 1] = this.signals.map(({ samplesPerFrame }, index) => {
        let level = this.#levels[block][index];
        for (let at = this.#places[index]; at < digits.length; at += this.#frameSamples) {
          for (let k = 0; k < samplesPerFrame; k++) digits[at + k] = level += digits[at + k];
        }
        return level;
      });
    }
    return digits;
  }
}

/** In 16 bits. */
function sumEvery(digits: Int32Array, first: number, stride: number): number {
  let sum = 0;
  for (let at = first; at < digits.length; at += stride) sum = (sum + digits[at]) & 0xffff;
  return sum;
}

/** Fills `out` from sample `first` on of the signal whose frames start every `stride` digits. */
function toPhysical(
  digits: Int32Array,
  stride: number,
  first: number,
  out: Float32Array,
  signal: SignalSpec,
  missing: number,
): void {
  const { samplesPerFrame, baseline } = signal;
  const gain = signal.gain || DEFAULT_GAIN;
  let within = first % samplesPerFrame;
  let at = ((first - within) / samplesPerFrame) * stride;
  for (let i = 0; i < out.length; i++) {
    const digit = digits[at + within];
    out[i] = digit === missing ? NaN : (digit - baseline) / gain;
    if (++within === samplesPerFrame) {
      within = 0;
      at += stride;
    }
  }
}
