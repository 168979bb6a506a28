import type IconvLite from 'iconv-lite';
import { StringDecoder } from 'node:string_decoder';
import type { Progress } from '../../engine/progress.ts';
import { checkLimit } from '../limits.ts';
import type { Bytes } from './bytes.ts';

type Unicode = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

const MARKS: [hex: string, Unicode][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

const WESTERN = 'windows-1252';

const TEXT_BLOCK_BYTES = 2 ** 16;

/** By its byte-order mark, or by the zero bytes of UTF-16 without one. */
function markedEncoding(head: Buffer): Unicode | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = MARKS.find(([hex]) => start.startsWith(hex));
  if (marked) return marked[1];
  const zeros = [0, 0];
  const length = Math.min(head.length, 1024);
  for (let i = 0; i < length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (zeros[1] > 0.35 * length && zeros[0] < 0.05 * length) return 'utf-16le';
  if (zeros[0] > 0.35 * length && zeros[1] < 0.05 * length) return 'utf-16be';
  return undefined;
}

/** Printable characters and white space alone, which need no decoder. */
function plainAscii(bytes: Buffer): string | undefined {
  const text = bytes.toString('latin1');
  return /[^\t-\r -~]/.test(text) ? undefined : text;
}

function strictUtf8(bytes: Uint8Array, mayBeCut: boolean): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: mayBeCut });
  } catch {
    return undefined;
  }
}

/** A short field of a binary format: UTF-8 if it can be, else Latin-1. */
export function decodeField(bytes: Buffer): string {
  const latin = bytes.toString('latin1');
  return /[\x80-\xff]/.test(latin) ? (strictUtf8(bytes, false) ?? latin) : latin;
}

/** The beginning of a file, good enough to tell its format, or nothing if it is not text. */
export function sniffText(head: Buffer): string | undefined {
  const plain = plainAscii(head);
  if (plain !== undefined) return plain;
  const encoding = markedEncoding(head) ?? 'utf-8';
  const text = encoding.startsWith('utf-32')
    ? head.toString('latin1', 4).replaceAll('\0', '')
    : new TextDecoder(encoding).decode(head, { stream: true });
  const content = text.slice(0, lengthWithoutPadding(text));
  const controls = content.match(/[^\t-\r -~\x80-\uffff]/g)?.length ?? 0;
  const undecoded = content.match(/\ufffd/g)?.length ?? 0;
  const binary = controls > content.length / 200 || undecoded > 100 + content.length / 3;
  return binary || (content === '' && head.length > 4) ? undefined : content;
}

/** DOS ends a text with Ctrl-Z, and an interrupted writer can leave zeros. */
function lengthWithoutPadding(text: string): number {
  let length = text.length;
  while (text[length - 1] === '\0' || text[length - 1] === '\x1a') length--;
  return length;
}

async function legacyEncoding(head: Buffer, iconv: typeof IconvLite): Promise<string> {
  const words = head.toString('latin1').match(/[\x80-\xff][\x40-\xff]*/g) ?? [];
  // A lone µ or é says nothing about the code page. Words of another script do.
  if (!words.some((word) => /[\x80-\xff]{3}/.test(word))) return WESTERN;
  const sample = Buffer.from(`${words.join(' ')} `.repeat(8), 'latin1');
  const { default: chardet } = await import('chardet');
  const fits = (name: string): boolean =>
    !name.startsWith('UTF') &&
    iconv.encodingExists(name) &&
    !iconv.decode(sample, name).includes('\ufffd');
  return (
    chardet
      .analyse(sample)
      .map((match): string => match.name)
      .find(fits) ?? WESTERN
  );
}

/** A text file in any encoding, with any line ends. */
export interface Text {
  name: string;
  /** Each call starts again from the top. */
  lines(): Generator<string>;
  /** The same lines, many at a time. */
  blocks(progress?: Progress): Generator<string[]>;
}

type Decode = (block: Buffer) => string;

/** Gives what makes a decoder for each pass through the file. */
async function chooseDecoder(bytes: Bytes, warnings: string[]): Promise<() => Decode> {
  const head = bytes.read(0, TEXT_BLOCK_BYTES);
  const marked = markedEncoding(head);
  if (!marked && (plainAscii(head) ?? strictUtf8(head, true)) !== undefined) {
    return () => {
      const decoder = new StringDecoder();
      return (block) => decoder.write(block);
    };
  }
  if (marked && !marked.startsWith('utf-32')) {
    return () => {
      const decoder = new TextDecoder(marked);
      return (block) => decoder.decode(block, { stream: true });
    };
  }
  const { default: iconv } = await import('iconv-lite');
  const encoding = marked ?? (await legacyEncoding(head, iconv));
  if (!marked) {
    warnings.push(`${bytes.name} is not Unicode and was read as ${encoding}: check its names.`);
  }
  return () => {
    const decoder = iconv.getDecoder(encoding);
    return (block) => decoder.write(block);
  };
}

export async function openText(bytes: Bytes, warnings: string[]): Promise<Text> {
  const newDecoder = await chooseDecoder(bytes, warnings);
  const blocks: Text['blocks'] = (progress) => splitLines(bytes, newDecoder(), progress);
  return {
    name: bytes.name,
    blocks,
    *lines() {
      for (const lines of blocks()) yield* lines;
    },
  };
}

function* splitLines(bytes: Bytes, decode: Decode, progress?: Progress): Generator<string[]> {
  let rest = '';
  let afterReturn = false;
  for (let offset = 0; offset < bytes.size; offset += TEXT_BLOCK_BYTES) {
    progress?.(offset / bytes.size, 'Reading');
    let text = decode(bytes.read(offset, TEXT_BLOCK_BYTES));
    if (afterReturn && text.startsWith('\n')) text = text.slice(1);
    afterReturn = text.endsWith('\r');
    const lines = text.includes('\r') ? text.split(/\r\n?|\n/) : text.split('\n');
    lines[0] = rest + lines[0];
    checkLimit(bytes.name, 'lineLength', lines[0].length);
    rest = lines.pop() ?? '';
    yield lines;
  }
  const last = rest.slice(0, lengthWithoutPadding(rest));
  if (last !== '') yield [last];
}
