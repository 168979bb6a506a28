// Numbers as text. `tens` is the address of 10⁰ in a table of doubles that runs both ways from it.
// Each writer returns where its text ends, and may spoil up to sixteen bytes beyond that.

const ZERO: u32 = 0x30;
const POINT: u32 = 0x2e;
const MINUS: u32 = 0x2d;
/** Up to this power, ten is exact in double precision. */
const EXACT_POWER = 22;

function ten(tens: usize, power: i32): f64 {
  return load<f64>(tens + 8 * power);
}

function writeByte(at: usize, byte: u32): usize {
  store<u8>(at, byte);
  return at + 1;
}

/** With zeros in front to fill `width`. */
function writeWhole(at: usize, value: u64, width: usize): usize {
  let length: usize = 1;
  for (let rest = value; rest > 9; rest /= 10) length++;
  const end = at + max(width, length);
  for (let digit = end; digit > at; value /= 10) store<u8>(--digit, ZERO + <u32>(value % 10));
  return end;
}

function writeFixed(at: usize, value: f64, decimals: i32, tens: usize): usize {
  if (value < 0) at = writeByte(at, MINUS);
  const unit = ten(tens, decimals);
  const whole = floor(abs(value));
  const part = floor((abs(value) - whole) * unit + 0.5);
  at = writeWhole(at, <u64>whole + <u64>(part == unit), 1);
  return writeWhole(writeByte(at, POINT), part == unit ? 0 : <u64>part, decimals);
}

/** The eight digits of a number below 10⁸, one to a byte, halving all its groups at each step. */
function eightDigits(value: u64): u64 {
  const fours = (value / 10000) | ((value % 10000) << 32);
  const hundreds = ((fours * 10486) >> 20) & (((<u64>0x7f) << 32) | 0x7f);
  const twos = hundreds | ((fours - 100 * hundreds) << 16);
  const tenths = ((twos * 103) >> 10) & (((<u64>0xf000f) << 32) | 0xf000f);
  return tenths | ((twos - 10 * tenths) << 8);
}

/** The first nine digits of a sample, or seven or eight and zeros if they read back the same. */
function significand(size: f64, exponent: i32, tens: usize): u32 {
  let digits = floor(size * ten(tens, 8 - exponent) + 0.5);
  if (exponent > 6 || 8 - exponent > EXACT_POWER) return <u32>digits;
  for (let zeros = 1; zeros <= 2; zeros++) {
    const unit = ten(tens, 8 - zeros - exponent);
    const fewer = floor(size * unit + 0.5);
    digits = select(fewer * ten(tens, zeros), digits, <f32>(fewer / unit) == <f32>size);
  }
  return <u32>digits;
}

/** Nothing for NaN or infinity. */
function writeSample(at: usize, value: f32, tens: usize): usize {
  if (!isFinite(value)) return at;
  if (value == 0) return writeByte(at, ZERO);
  store<u8>(at, MINUS);
  at += <usize>(value < 0);

  const size = <f64>abs(value);
  // 1233 ÷ 4096 is log₁₀ 2, closely enough for the range of single precision.
  let exponent = ((<i32>(reinterpret<u64>(size) >> 52) - 1023) * 1233) >> 12;
  exponent += <i32>(size >= ten(tens, exponent + 1));
  let digits = significand(size, exponent, tens);
  if (digits == 1_000_000_000) {
    digits /= 10;
    exponent++;
  }
  const first = ZERO + digits / 100_000_000;
  const others = eightDigits(digits % 100_000_000);
  const count = 9 - <i32>(clz(others) >> 3);
  const text = others | (((<u64>0x30303030) << 32) | 0x30303030);

  if (exponent < 0 && exponent >= -6) {
    store<u64>(at, ((<u64>0x30303030) << 32) | 0x30302e30); // 0.000000
    at += 1 - exponent;
    store<u64>(writeByte(at, first), text);
    return at + count;
  }
  const point = exponent > 0 && exponent <= 8 ? exponent : 0;
  store<u64>(writeByte(at, first), text);
  store<u64>(writeByte(at + point + 1, POINT), text >> (8 * point));
  at += count > point + 1 ? count + 1 : point + 1;
  if (point == exponent) return at;
  at = writeByte(writeByte(at, 0x65), exponent < 0 ? MINUS : 0x2b); // e- or e+
  return writeWhole(at, abs(exponent), 1);
}

/** Any `count` of lines: a time, then each column's sample after a comma. */
export function writeLines(
  start: f64,
  times: usize,
  decimals: i32,
  samples: usize,
  columns: usize,
  stride: usize,
  count: usize,
  tens: usize,
  at: usize,
): usize {
  for (let line: usize = 0; line < count; line++) {
    at = writeFixed(at, start + load<f64>(times + 8 * line), decimals, tens);
    for (let column: usize = 0; column < columns; column++) {
      const sample = load<f32>(samples + column * stride + 4 * line);
      at = writeSample(writeByte(at, 0x2c), sample, tens);
    }
    at = writeByte(at, 0x0a);
  }
  return at;
}
