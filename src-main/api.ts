/** What `import … from 'pinard'` gives. docs/api.md describes it. Nothing here opens SQLite. */

export { type ErrorCode, PinardError } from './engine/errors.ts';
export type { ParameterSchema, ParameterSpec, Parameters } from './engine/parameters.ts';
export type { Progress } from './engine/progress.ts';
export type { FilterSettings, Signal, Span } from './engine/signal/signal.ts';
export { VERSION } from './service/version.ts';

export {
  type Annotation,
  type BeatList,
  type ChannelInfo,
  type Converter,
  type RecordingInfo,
  type RecordingSource,
  sourceInMemory,
} from './engine/recording.ts';
export { type BeatFile, readBeatFile } from './formats/beat-file.ts';
export { type OpenOptions, openRecording, type RecordingFile } from './formats/open.ts';
export { writeRecording } from './formats/write.ts';
export { loadLeads } from './service/extraction/leads.ts';
export type { Selection } from './service/extraction/selection.ts';

export { extract } from './engine/fetal/extract.ts';
export type {
  Beats,
  Extraction,
  ExtractionRequest,
  Findings,
  Leads,
  Traces,
} from './engine/fetal/extraction.ts';
export { METHODS } from './engine/fetal/methods.ts';
export { type AdaptiveOptions, AdaptiveSeparator } from './engine/separation/adaptive-separator.ts';
export { PERIODIC_RULES } from './engine/separation/periodic-bss.ts';
export type { MethodDescription } from './engine/separation/method.ts';
export {
  separate,
  type SeparationRequest,
  type SeparationResult,
} from './engine/separation/separate.ts';

export { measureHeartRate } from './engine/measures/heart-rate.ts';
export type { HeartRate, Measurement, Score } from './engine/measures/results.ts';
export { scoreBeats } from './engine/measures/score.ts';

export type { SimulationOptions } from './engine/simulation/options.ts';
export { simulate } from './engine/simulation/simulate.ts';
