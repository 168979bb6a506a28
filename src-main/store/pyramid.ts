import { bucketExtremes } from '../engine/kernels/reductions.ts';
import { CHUNK_LENGTH, PYRAMID_FACTOR, TOP_LEVEL } from './chunks.ts';

/** `values` are overwritten as soon as it returns. */
type ChunkListener = (level: number, position: number, values: Float32Array) => void;

/** Cuts one channel into chunks as it arrives, and builds the levels above it. */
export class PyramidBuilder {
  private readonly chunk = new Float32Array(CHUNK_LENGTH);
  private filled = 0;
  private position = 0;
  private readonly level: number;
  private readonly listener: ChunkListener;
  private readonly above: PyramidBuilder | null;

  constructor(listener: ChunkListener, level = 0) {
    this.level = level;
    this.listener = listener;
    this.above = level < TOP_LEVEL ? new PyramidBuilder(listener, level + 1) : null;
  }

  append(values: Float32Array): void {
    for (let at = 0; at < values.length;) {
      const part = values.subarray(at, at + CHUNK_LENGTH - this.filled);
      this.chunk.set(part, this.filled);
      this.filled += part.length;
      at += part.length;
      if (this.filled === CHUNK_LENGTH) this.emit();
    }
  }

  finish(): void {
    if (this.filled > 0) this.emit();
    this.above?.finish();
  }

  private emit(): void {
    const values = this.chunk.subarray(0, this.filled);
    this.listener(this.level, this.position++, values);
    const width = this.level === 0 ? PYRAMID_FACTOR : 2 * PYRAMID_FACTOR;
    this.above?.append(bucketExtremes(values, width));
    this.filled = 0;
  }
}
