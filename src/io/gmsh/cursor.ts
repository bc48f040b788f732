import { HjdgError } from '../../index.js';

const [NEWLINE, SPACE, MINUS, ZERO] = [10, 32, 45, 48];

/** No number is written with more characters, and no line of text is read further. */
const [LONGEST_NUMBER, LONGEST_LINE] = [400, 1000];

const REMEDY = 'Export the mesh again, or mend the file there.';

/** Reads a Gmsh file from front to back. Numbers are text unless `isBinary` is set. */
export class Cursor {
  at = 0;
  /** Where the last thing read began. */
  start = 0;
  isBinary = false;
  /** Lines mean nothing in a binary file, so places in it are given in bytes. */
  hasLines = true;
  isLittleEndian = true;
  sizeBytes = 8;
  private readonly view: DataView;
  private readonly decoder = new TextDecoder();

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get isAtEnd(): boolean {
    while (this.at < this.bytes.length && this.bytes[this.at] <= SPACE) this.at++;
    return this.at >= this.bytes.length;
  }

  /** An error about what begins at an offset. */
  error(
    message: string,
    offset = this.start,
    code: 'invalid-file' | 'unsupported' | 'too-large' = 'invalid-file',
  ): HjdgError {
    if (!this.hasLines) return new HjdgError(code, `at byte ${offset}, ${message}`, { field: 'bytes' });
    let line = 1;
    for (let at = 0; at < offset; at++) line += Number(this.bytes[at] === NEWLINE);
    return new HjdgError(code, `on line ${line}, ${message}`, { field: 'bytes', line });
  }

  unexpected(expected: string, found: string): HjdgError {
    const shown = found.length > 40 ? `${found.slice(0, 40)}…` : found;
    return this.error(
      `expected ${expected}, but ${found ? `found ${JSON.stringify(shown)}` : 'the file ends'}. ${REMEDY}`,
    );
  }

  /** The rest of this line, without blanks at its ends. */
  restOfLine(): string {
    const newline = this.bytes.indexOf(NEWLINE, this.at);
    const end = newline < 0 ? this.bytes.length : newline;
    const text = this.decoder.decode(this.bytes.subarray(this.at, Math.min(end, this.at + LONGEST_LINE)));
    [this.start, this.at] = [this.at, Math.min(end + 1, this.bytes.length)];
    return text.trim();
  }

  /** The next line that is not blank, or an empty one at the end. */
  line(): string {
    void this.isAtEnd;
    return this.restOfLine();
  }

  /** Moves to a line that starts with this text. */
  skipTo(text: string): void {
    const wanted = new TextEncoder().encode(text);
    for (let at = this.at; at < this.bytes.length; at = this.bytes.indexOf(NEWLINE, at) + 1 || Infinity) {
      while (this.bytes[at] <= SPACE) at++;
      if (wanted.every((byte, index) => this.bytes[at + index] === byte)) return void (this.at = at);
    }
    throw this.error(`this section has no ${text}. ${REMEDY}`);
  }

  /** Passes over a word if it comes next. */
  accept(word: string): boolean {
    const found =
      !this.isAtEnd &&
      [...word].every((letter, index) => this.bytes[this.at + index] === letter.charCodeAt(0));
    if (found) this.at += word.length;
    return found;
  }

  double(): number {
    const value = this.isBinary
      ? this.view.getFloat64(this.take(8), this.isLittleEndian)
      : this.number('a number');
    if (!Number.isFinite(value)) throw this.unexpected('a finite number', String(value));
    return value;
  }

  /** Passes over numbers that may be anything. */
  skipDoubles(count: number): void {
    for (let left = count; left > 0; left--) {
      if (this.isBinary) this.take(8);
      else if (this.token() === this.at) throw this.unexpected('a number', '');
    }
  }

  int(): number {
    if (this.isBinary) return this.view.getInt32(this.take(4), this.isLittleEndian);
    const value = this.number('a whole number');
    if (!Number.isSafeInteger(value)) throw this.unexpected('a whole number', String(value));
    return value;
  }

  size(): number {
    if (!this.isBinary) return this.int();
    const [at, { view, isLittleEndian: isLittle }] = [this.take(this.sizeBytes), this];
    if (this.sizeBytes === 4) return view.getUint32(at, isLittle);
    return (
      view.getUint32(isLittle ? at : at + 4, isLittle) +
      2 ** 32 * view.getUint32(isLittle ? at + 4 : at, isLittle)
    );
  }

  /** A count of items with at least this many numbers each, which the rest of the file must be able to hold. */
  count(what: string, numbersEach: number, count = this.size()): number {
    if (count >= 0 && count * numbersEach * 2 <= this.bytes.length - this.at + 1) return count;
    throw this.error(
      `the count of ${what} is ${count}, which the rest of the file cannot hold. It may be cut short. ${REMEDY}`,
    );
  }

  private take(length: number): number {
    this.start = this.at;
    if (this.at + length > this.bytes.length) throw this.unexpected('a number', '');
    this.at += length;
    return this.start;
  }

  /** Moves past the next word, and returns its start. */
  private token(): number {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && bytes[at] <= SPACE) at++;
    this.start = at;
    while (at < bytes.length && bytes[at] > SPACE) at++;
    this.at = at;
    return this.start;
  }

  private number(expected: string): number {
    const { bytes } = this;
    const start = this.token();
    const end = this.at;
    const first = bytes[start] === MINUS ? start + 1 : start;
    let [whole, at] = [0, first];
    for (; at < end && bytes[at] >= ZERO && bytes[at] < ZERO + 10; at++)
      whole = 10 * whole + bytes[at] - ZERO;
    if (at === end && at > first && end - first < 16) return first > start ? -whole : whole;
    let text = '';
    for (at = start; at < Math.min(end, start + LONGEST_NUMBER); at++) text += String.fromCharCode(bytes[at]);
    const value = text === '' || end - start > LONGEST_NUMBER ? NaN : Number(text);
    if (Number.isNaN(value)) throw this.unexpected(expected, text);
    return value;
  }
}
