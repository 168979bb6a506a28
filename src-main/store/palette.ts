import { decodeDigits, encodeDigits } from '../engine/kernels/digits.ts';
import type { Converter } from '../engine/recording.ts';

const MOST_VALUES = 2 ** 16;
const SLOT_BITS = 17;

/** Samples that are nearly all new did not come from a converter's few levels. */
const MOST_NEW_SHARE = 0.95;

/**
 * A list of a channel's values. Most recordings come from a 16-bit converter, so a sample's place
 * in the list is the same sample in half the bytes.
 */
export interface Palette {
  readonly values: Float32Array;
  /** Each value's place, padded to an even length. Null when one of them has none. */
  placesOf(values: Float32Array): Uint16Array | null;
}

const placesFor = ({ length }: Float32Array): Uint16Array => new Uint16Array(length + (length % 2));

/** Every level of a converter. It takes 256 kB, but a place is computed instead of looked up. */
export function converterPalette(converter: Converter): Palette {
  return {
    get values() {
      const digits = new Uint16Array(MOST_VALUES).map((_, place) => place);
      const values = new Float32Array(MOST_VALUES);
      decodeDigits(new Uint8Array(digits.buffer), converter, values);
      return values;
    },
    placesOf(values) {
      const places = placesFor(values);
      return encodeDigits(values, converter, new Uint8Array(places.buffer)) ? places : null;
    },
  };
}

/** The distinct values in order of appearance. Once some do not fit, it takes no more. */
export class GatheredPalette implements Palette {
  /** As bits, so that NaN and −0 are values like any other. */
  private words = new Int32Array(MOST_VALUES);
  private count = 0;
  /** An open hash table of places in `words`, plus one. Null once the palette takes no more. */
  private slots: Int32Array | null = new Int32Array(2 ** SLOT_BITS);

  get values(): Float32Array {
    return new Float32Array(this.words.buffer, 0, this.count);
  }

  placesOf(values: Float32Array): Uint16Array | null {
    const { slots, words } = this;
    if (!slots) return null;
    const given = new Int32Array(values.buffer, values.byteOffset, values.length);
    const places = placesFor(values);
    const limit = Math.min(MOST_VALUES, this.count + Math.ceil(MOST_NEW_SHARE * given.length));
    let { count } = this;
    for (let i = 0; i < given.length; i++) {
      const word = given[i];
      let slot = Math.imul(word, 0x9e3779b1) >>> (32 - SLOT_BITS);
      while (slots[slot] !== 0 && words[slots[slot] - 1] !== word) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (slots[slot] === 0) {
        if (count === limit) return this.close();
        words[count] = word;
        slots[slot] = ++count;
      }
      places[i] = slots[slot] - 1;
    }
    this.count = count;
    return places;
  }

  private close(): null {
    this.slots = null;
    this.words = this.words.slice(0, this.count);
    return null;
  }
}

export function valuesAt(places: Uint16Array, palette: Float32Array): Float32Array {
  const words = new Int32Array(palette.buffer, palette.byteOffset, palette.length);
  const picked = new Int32Array(places.length);
  for (let i = 0; i < places.length; i++) picked[i] = words[places[i]];
  return new Float32Array(picked.buffer);
}
