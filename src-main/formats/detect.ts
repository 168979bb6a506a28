import { sniffText } from './io/text.ts';
import { unsupported } from './problems.ts';

/** What the beginning of a file shows it to be. `binary` may be WFDB samples or annotations. */
export type Kind = 'empty' | 'edf' | 'matlab' | 'zip' | 'web-page' | 'wfdb' | 'text' | 'binary';

const WEB_PAGE = /^\s*(?:<\?xml[^>]*>\s*)?(?:<!--[^]*?-->\s*)?<(?:!doctype html|html|head|body)\b/i;

export function detect(head: Buffer): Kind {
  if (head.length === 0) return 'empty';
  const start = head.toString('latin1', 0, 256);
  if (isEdf(start)) return 'edf';
  if (/^MATLAB \d\.\d MAT-file/.test(start) || isMatlab5(start) || isMatlab4(head)) return 'matlab';
  if (['504b0304', '504b0506'].includes(head.toString('hex', 0, 4))) return 'zip';
  const text = sniffText(head);
  if (text === undefined) return 'binary';
  if (WEB_PAGE.test(text)) return 'web-page';
  return isWfdbHeader(text) ? 'wfdb' : 'text';
}

function isEdf(start: string): boolean {
  if (start.startsWith('\xffBIOSEMI')) return true;
  // A table of padded columns can start with the same version field, but has line ends.
  const numbers = start.slice(236).replaceAll('\0', ' ');
  return /^0[ \0]{7}/.test(start) && !/[\r\n]/.test(start) && /^[-+ .,\de]*$/i.test(numbers);
}

const isMatlab5 = (start: string): boolean =>
  ['\0\x01IM', '\x01\0MI'].includes(start.slice(124, 128));

/** Level 4 has no signature: it starts with five plausible integers and a variable's name. */
function isMatlab4(head: Buffer): boolean {
  if (head.length < 22) return false;
  const bigEndian = head.readUInt32LE(0) > 52;
  const [type, , , imaginary, nameLength] = [0, 4, 8, 12, 16].map((at) =>
    bigEndian ? head.readUInt32BE(at) : head.readUInt32LE(at),
  );
  const name = head.toString('latin1', 20, 20 + Math.min(nameLength, 65));
  const types = bigEndian ? /^10[0-5][0-2]$/ : /^[1-5]?[0-2]$/;
  return types.test(String(type)) && imaginary <= 1 && /^[a-z_]\w*\0+$/i.test(name);
}

function isWfdbHeader(text: string): boolean {
  const lines = text.matchAll(/(?:^|[\r\n])[^\S\r\n]*([^\s#][^\r\n]*)/g);
  const [record = '', next = ''] = [1, 2].map(() => lines.next().value?.[1].trim());
  if (/^[^\s/]+\/\d+\s+\d+(\s|$)/.test(record)) return /^\S+\s+\d+$/.test(next);
  return /^\S+\s+\d+(\s|$)/.test(record) && /^(~|\S*\.[a-z]\w*)\s+\d+([x:+]\d+)*(\s|$)/i.test(next);
}

const LOOKALIKES: [start: RegExp, what: string, remedy: string][] = [
  [/^version https:\/\/git-lfs/, 'is a Git LFS pointer, not the file itself', 'Run git lfs pull.'],
  [
    /^\xd0\xcf.\xe0/s,
    'is an old or password-protected Office file',
    'Save it as xlsx or CSV, without a password.',
  ],
  [/^\x89HDF/, 'is HDF5, but not a MAT-file', 'Export it as EDF, CSV or a MAT-file.'],
  [/^# Created by Octave/, "is in Octave's own text format", 'Save it again with save -v7.'],
  [
    /^(7z\xbc\xaf|Rar!|BZh\d1AY|\xfd7zXZ|.{257}ustar)/s,
    'is an archive, but not zip or gzip',
    'Unpack it first.',
  ],
];

/** Names the files that are often taken for a recording. */
export function refuseLookalike(name: string, head: Buffer): void {
  refuseWebPage(name, head);
  const start = head.toString('latin1', 0, 512);
  const [, what, remedy = ''] = LOOKALIKES.find(([pattern]) => pattern.test(start)) ?? [];
  if (what) throw unsupported(name, what, remedy);
}

/** A failed download often leaves a sign-in or error page under the name that was asked for. */
function refuseWebPage(name: string, head: Buffer): void {
  if (detect(head) !== 'web-page') return;
  throw unsupported(
    name,
    'is a web page (HTML) saved under that name',
    "Download it again by the file's direct link, after signing in if the site asks.",
  );
}
