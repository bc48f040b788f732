import { LIMITS } from '../../base/limits.js';
import { product, range } from '../../base/lists.js';
import { HjdgError } from '../../index.js';
import { bytesOf, type Contents, decodeText } from '../bytes.js';
import type { Grid } from '../npy.js';
import { checkOptions, oneOf } from '../options.js';
import { checkHeader, findHeader, selectColumns } from './columns.js';
import { type Decimal, numbersOf } from './numbers.js';
import { csvError, dataRows, DELIMITERS, type Row } from './rows.js';

export interface CsvOptions {
  /** A `'grid'` of values, with the first axis down the rows; or `'points'`, a row of coordinates and a value for each. */
  layout?: 'grid' | 'points';
  /** Both are found from the file unless it is ambiguous. */
  delimiter?: string;
  decimal?: Decimal;
  /** The columns to read, by their names in the header. */
  columns?: readonly string[];
}

/** Coordinates may be off their grid by this share of its spacing, as rounded ones are. */
const TOLERANCE = 0.02;

function fromPoints(
  rows: readonly Row[],
  numbers: Float64Array,
): Grid & { lower: number[]; upper: number[] } {
  const width = rows[0].fields.length;
  if (width < 2 || width > LIMITS.dimensions + 1)
    throw csvError(
      rows[0].line,
      `the row has ${width} values. Give 1 to ${LIMITS.dimensions} coordinates and a value.`,
    );
  const axes = range(width - 1).map((axis) =>
    Float64Array.from(new Set(numbers.filter((_, at) => at % width === axis))).sort(),
  );
  const [shape, lower, upper] = [
    axes.map(({ length }) => length),
    axes.map((own) => own[0]),
    axes.map((own) => own[own.length - 1]),
  ];
  if (product(shape) !== rows.length)
    throw csvError(
      rows[rows.length - 1].line,
      `${rows.length} rows do not fill the ${shape.join(' × ')} grid of their coordinates. Give each point once.`,
    );
  const values = new Float64Array(rows.length).fill(NaN);
  rows.forEach(({ line, places }, row) => {
    const flat = shape.reduce((sum, count, axis) => {
      const place =
        ((numbers[row * width + axis] - lower[axis]) / (upper[axis] - lower[axis])) * (count - 1) || 0;
      if (Math.abs(place - Math.round(place)) > TOLERANCE)
        throw csvError(
          line,
          `column ${(places?.[axis] ?? axis) + 1} is not evenly spaced. Resample the table.`,
        );
      return sum * count + Math.round(place);
    }, 0);
    if (!Number.isNaN(values[flat]))
      throw csvError(line, 'this point was given before. Give each point once.');
    values[flat] = numbers[(row + 1) * width - 1];
  });
  return { lower, upper, shape, values };
}

/** Reads a table as people and spreadsheets save it. A grid lacks `lower` and `upper`; points give them. */
export function readCsv(
  contents: Contents,
  options: CsvOptions = {},
): Grid & { lower?: number[]; upper?: number[] } {
  checkOptions(options, {
    layout: oneOf('grid', 'points'),
    delimiter: oneOf(...DELIMITERS),
    decimal: oneOf('.', ','),
    columns: [
      'a list of names',
      (value) => Array.isArray(value) && value.length > 0 && value.every((name) => typeof name === 'string'),
    ],
  });
  const bytes = bytesOf(contents);
  if (bytes.length > LIMITS.textBytes)
    throw new HjdgError(
      'too-large',
      `the file has more than ${LIMITS.textBytes} bytes. Save the table as .npy.`,
      { field: 'bytes' },
    );
  const text = decodeText(bytes);
  let table = dataRows(text, options.delimiter);
  // "1,5" on every line is two columns, or one with decimal commas.
  const isDoubtful =
    table.delimiter === ',' &&
    !options.delimiter &&
    !options.columns &&
    table.rows.every(({ fields }) => /^-?\d+(\n\d+)?$/.test(fields.join('\n')));
  if (isDoubtful && options.decimal === ',') table = dataRows(text, ';');
  else if (
    isDoubtful &&
    !options.decimal &&
    options.layout !== 'points' &&
    table.headings.at(-1)?.fields.length !== 2
  )
    throw csvError(
      table.rows[0].line,
      'the commas could part two columns or be decimal. Set the option delimiter or decimal to ",".',
    );
  const { headings, delimiter } = table;
  const header = findHeader(headings, options.columns);
  if (header && !options.columns) checkHeader(header, table.rows, options.layout);
  const rows = options.columns ? selectColumns(table.rows, header, options.columns) : table.rows;
  const values = numbersOf(rows, delimiter, options.decimal);
  if (options.layout === 'points') return fromPoints(rows, values);
  const shape = [rows.length, rows[0].fields.length];
  return { shape: shape.includes(1) ? [values.length] : shape, values };
}
