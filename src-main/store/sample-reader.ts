import { PinardError } from '../engine/errors.ts';
import { bucketExtremes } from '../engine/kernels/reductions.ts';
import {
  sampleRange,
  type ChannelInfo,
  type RecordingInfo,
  type RecordingSource,
} from '../engine/recording.ts';
import type { Span } from '../engine/signal/signal.ts';
import { CHUNK_LENGTH, chunkReader, PYRAMID_FACTOR, TOP_LEVEL } from './chunks.ts';
import type { ChunkReader, EncodedChunk } from './chunks.ts';
import type { Connection } from './connection.ts';
import type { TraceWindow } from './records.ts';

/** Up to this many samples to a pixel are drawn as they are. */
const SAMPLES_PER_PIXEL = 4;

/** Each holds up to three quarters of a megabyte. */
const MOST_KEPT_READERS = 128;

/** Of one channel. A window across a 4K screen takes up to eight. */
const MOST_KEPT_CHUNKS = 8;

/** One channel of a sample set. Its first sample is at `startS`. */
export interface StoredTrace extends Pick<ChannelInfo, 'rateHz' | 'sampleCount'> {
  sampleSetId: number;
  channel: number;
  startS: number;
}

/** Gives the values from `start` up to `end` of one level of a pyramid. */
type LevelReader = (level: number, start: number, end: number) => Float32Array;

export function fetchChunk(
  db: Connection,
  sampleSetId: number,
  channel: number,
  level: number,
  position: number,
): EncodedChunk | undefined {
  const chunk = db.get<EncodedChunk>(
    `SELECT encoding, checksum, data FROM chunks
     WHERE sample_set_id = ? AND channel = ? AND level = ? AND position = ?`,
    ...[sampleSetId, channel, level, position],
  );
  if (chunk || db.get('SELECT 1 FROM sample_sets WHERE id = ?', sampleSetId)) return chunk;
  throw new PinardError('not-found', 'The samples were deleted meanwhile.', '');
}

function storedChunks(db: Connection, sampleSetId: number, channel: number): ChunkReader {
  return chunkReader((...place) => fetchChunk(db, sampleSetId, channel, ...place), db.path);
}

const drawnChannels = new WeakMap<Connection, Map<string, ChunkReader>>();

function keepingLatest(chunkAt: ChunkReader): ChunkReader {
  const kept = new Map<string, Float32Array>();
  return (level, position) => {
    const key = `${level} ${position}`;
    const chunk = kept.get(key) ?? chunkAt(level, position);
    kept.delete(key);
    kept.set(key, chunk);
    if (kept.size > MOST_KEPT_CHUNKS) kept.delete(kept.keys().next().value!);
    return chunk;
  };
}

/** Panning asks for the same chunks and palettes again and again, and neither ever changes. */
function drawnChunks(db: Connection, { sampleSetId, channel }: StoredTrace): ChunkReader {
  const readers = drawnChannels.get(db) ?? new Map<string, ChunkReader>();
  drawnChannels.set(db, readers);
  const key = `${sampleSetId} ${channel}`;
  if (!readers.has(key)) {
    if (readers.size >= MOST_KEPT_READERS) readers.clear();
    readers.set(key, keepingLatest(storedChunks(db, sampleSetId, channel)));
  }
  return readers.get(key)!;
}

function levelsOf(chunkAt: ChunkReader): LevelReader {
  return (level, start, end) => {
    const values = new Float32Array(end - start);
    for (let at = start; at < end;) {
      const position = Math.floor(at / CHUNK_LENGTH);
      const first = position * CHUNK_LENGTH;
      const stop = Math.min(end, first + CHUNK_LENGTH);
      const chunk = chunkAt(level, position);
      if (chunk.length === 0) values.fill(NaN, at - start, stop - start);
      else values.set(chunk.subarray(at - first, stop - first), at - start);
      at = stop;
    }
    return values;
  };
}

export function readSamples(
  db: Connection,
  trace: StoredTrace,
  start: number,
  end: number,
): Float32Array {
  return levelsOf(storedChunks(db, trace.sampleSetId, trace.channel))(0, start, end);
}

export function chunkedSource(
  info: RecordingInfo,
  chunksOf: (channel: number) => ChunkReader,
): RecordingSource {
  const readers = info.channels.map((_, channel) => levelsOf(chunksOf(channel)));
  return {
    info,
    read: async (channels, span) =>
      channels.map((channel) => {
        const { start, end } = sampleRange(info.channels[channel], span);
        return readers[channel](0, start, end);
      }),
  };
}

/** `sampleSetOf` says which set holds each channel of `info`. */
export function storedSource(
  db: Connection,
  info: RecordingInfo,
  sampleSetOf: (channel: number) => number,
): RecordingSource {
  return chunkedSource(info, (channel) => storedChunks(db, sampleSetOf(channel), channel));
}

function drawWindow(
  { rateHz, sampleCount, startS }: Omit<StoredTrace, 'sampleSetId' | 'channel'>,
  { span, pixels }: { span: Span; pixels: number },
  read: LevelReader,
  topLevel: number,
): TraceWindow {
  const within = (sample: number): number => Math.min(sampleCount, Math.max(0, sample));
  const start = within(Math.floor((span.fromS - startS) * rateHz));
  const end = within(Math.ceil((span.toS - startS) * rateHz) + 1);
  const perPixel = Math.min((span.toS - span.fromS) * rateHz, sampleCount) / pixels;
  if (perPixel <= SAMPLES_PER_PIXEL || end === start) {
    const values = read(0, start, end);
    return { kind: 'samples', startS: startS + start / rateHz, stepS: 1 / rateHz, values };
  }
  let level = 0;
  while (level < topLevel && PYRAMID_FACTOR ** (level + 1) <= perPixel) level++;
  const entriesPerBucket = Math.floor(perPixel / PYRAMID_FACTOR ** level);
  const bucket = entriesPerBucket * PYRAMID_FACTOR ** level;
  // Buckets lie on a grid from the first sample, so that a trace does not shimmer as it is panned.
  const first = Math.floor(start / bucket);
  const entryCount = Math.ceil(sampleCount / PYRAMID_FACTOR ** level);
  const endEntry = Math.min(entryCount, Math.ceil(end / bucket) * entriesPerBucket);
  const width = level === 0 ? 1 : 2;
  const entries = read(level, width * first * entriesPerBucket, width * endEntry);
  const pairs =
    entriesPerBucket === 1 ? entries : bucketExtremes(entries, width * entriesPerBucket);
  const min = new Float32Array(pairs.length / 2);
  const max = new Float32Array(pairs.length / 2);
  for (let i = 0; i < min.length; i++) {
    min[i] = pairs[2 * i];
    max[i] = pairs[2 * i + 1];
  }
  const stepS = bucket / rateHz;
  return { kind: 'envelope', startS: startS + first * stepS, stepS, min, max };
}

/** Takes time in proportion to `pixels`, however long the span. */
export function readWindow(
  db: Connection,
  trace: StoredTrace,
  view: { span: Span; pixels: number },
): TraceWindow {
  return drawWindow(trace, view, levelsOf(drawnChunks(db, trace)), TOP_LEVEL);
}

/** The same, of samples in memory. */
export function windowOf(
  { values, rateHz, startS }: { values: Float32Array; rateHz: number; startS: number },
  view: { span: Span; pixels: number },
): TraceWindow {
  const trace = { rateHz, startS, sampleCount: values.length };
  return drawWindow(trace, view, (_, start, end) => values.slice(start, end), 0);
}
