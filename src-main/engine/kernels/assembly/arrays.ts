// Single entries of arrays in memory.

export function singleAt(values: usize, index: usize): f32 {
  return load<f32>(values + 4 * index);
}

export function setSingle(values: usize, index: usize, value: f64): void {
  store<f32>(values + 4 * index, <f32>value);
}

export function doubleAt(values: usize, index: usize): f64 {
  return load<f64>(values + 8 * index);
}

export function setDouble(values: usize, index: usize, value: f64): void {
  store<f64>(values + 8 * index, value);
}

export function integerAt(values: usize, index: usize): i32 {
  return load<i32>(values + 4 * index);
}

export function setInteger(values: usize, index: usize, value: usize): void {
  store<i32>(values + 4 * index, <i32>value);
}
