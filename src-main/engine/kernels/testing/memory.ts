import { heap, reserve } from '../workspace.ts';

/** Whatever an earlier call left in the kernels' memory must not reach a result. */
export function spoilMemory() {
  const [start] = reserve(2 ** 19);
  heap.bytes.fill(0xff, start);
}
