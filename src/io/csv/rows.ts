import { HjdgError } from '../../index.js';
import { FENCE } from '../bytes.js';

export interface Row {
  /** Counting from 1. */
  line: number;
  fields: string[];
  /** The number of fields with the empty ones at the end. */
  width: number;
  /** The fields' columns in the file, if only some were kept. */
  places?: readonly number[];
}

export const csvError = (line: number, message: string): HjdgError =>
  new HjdgError('invalid-file', `on line ${line}, ${message}`, { field: 'bytes', line });

export const DELIMITERS = ['\t', ';', '|', ',', ' '];

/** Whether a field is meant as a number, however it is spelt. */
export const looksNumeric = (field: string): boolean =>
  /^[-+−(]?\s*([.,]?\d[\d\s.,'’]*(e[-+−]?\d+)?|nan|inf|infinity)\)?$/i.test(field);

/** Spreadsheets write their errors with # too, as in #N/A and #DIV/0!. */
const isComment = (line: string): boolean => /^\s*#(?![\p{Lu}\d/¡¿.#]+(?:[!?,;|\t]|$))/u.test(line);

/** Quotes hide delimiters, and are dropped. Empty fields at the end are too. */
function splitLine(text: string, delimiter: string): Omit<Row, 'line'> {
  const fields = [''];
  text.split('"').forEach((part, index) => {
    const [first, ...others] = index % 2 ? [part] : part.split(delimiter === ' ' ? /\s+/ : delimiter);
    fields[fields.length - 1] += first;
    for (const other of others) fields.push(other);
  });
  const trimmed = fields.map((field) => field.trim());
  while (trimmed.at(-1) === '') trimmed.pop();
  const kept = delimiter === ' ' ? trimmed.filter(Boolean) : trimmed;
  return { fields: kept, width: delimiter === ' ' ? kept.length : fields.length };
}

/** The first in the list that stands between numbers in the file's last rows, which are data. */
function findDelimiter(lines: readonly string[]): string {
  const last = lines
    .filter((text) => /\d/.test(text))
    .slice(-20)
    .map((text) => text.trim().replace(/"[^"]*"/g, '0'));
  return (
    DELIMITERS.find((delimiter) =>
      last.some((text) => splitLine(text, delimiter).fields.filter(looksNumeric).length > 1),
    ) ?? '\t'
  );
}

/** The rows of numbers, without empty ones and comments, apart from the titles and header before them. */
export function dataRows(text: string, given?: string): { rows: Row[]; delimiter: string; headings: Row[] } {
  // Old Windows programs end a file with Ctrl-Z.
  const lines = text
    .replaceAll('\x1a', '')
    .split(/\r\n|\r|\n/)
    .map((line) => (isComment(line) || FENCE.test(line) ? '' : line));
  const delimiter = given ?? /^"?sep=(.)"?\s*$/i.exec(lines[0])?.[1] ?? findDelimiter(lines);
  const all = lines
    .map((line, index) => ({ line: index + 1, ...splitLine(line, delimiter) }))
    .filter(({ fields }) => fields.length > 0);
  // A row with any number in it is data, so that a slip in the first one is never taken for a title.
  const isData = ({ fields }: Row): boolean =>
    delimiter === ' ' ? looksNumeric(fields[0]) : fields.some(looksNumeric);
  const first = all.findIndex(isData);
  if (first < 0)
    throw csvError(lines.length, 'the file ends without a row of numbers. Save the table as CSV.');
  return { rows: all.slice(first), delimiter, headings: all.slice(0, first) };
}
