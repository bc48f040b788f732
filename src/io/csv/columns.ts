import { suggest } from '../../base/suggest.js';
import { csvError, type Row } from './rows.js';

const AXES = ['x', 'y', 'z'];

const namesOf = (header: Row): string[] => header.fields.map((name) => name.toLowerCase());

/** The last row above the data that has one of these names, since a row of units may follow it. Or else the last. */
export function findHeader(headings: readonly Row[], wanted: readonly string[] = AXES): Row | undefined {
  const hasName = (row: Row): boolean => wanted.some((name) => namesOf(row).includes(name.toLowerCase()));
  return headings.filter(hasName).at(-1) ?? headings.at(-1);
}

/** The rows with only the columns that have these names in the header, in this order. */
export function selectColumns(
  rows: readonly Row[],
  header: Row | undefined,
  wanted: readonly string[],
): Row[] {
  if (!header)
    throw csvError(
      rows[0].line,
      'the numbers begin without a header. Add one, or leave out the option columns.',
    );
  const names = namesOf(header);
  const places = wanted.map((name) => {
    const place = names.indexOf(name.toLowerCase());
    if (place < 0)
      throw csvError(
        header.line,
        `the header has no column ${JSON.stringify(name)}. ${suggest(name, header.fields)}`,
      );
    if (names.lastIndexOf(names[place]) !== place)
      throw csvError(header.line, `the header has ${JSON.stringify(name)} twice. Rename one.`);
    return place;
  });
  return rows.map((row) => {
    // Further fields are a sign of a delimiter inside a value, which has shifted the rest.
    if (row.fields.length > names.length)
      throw csvError(
        row.line,
        `the row has ${row.fields.length} values, but the header has ${names.length}. Name each column.`,
      );
    return { ...row, fields: places.map((place) => row.fields[place] ?? ''), places };
  });
}

/** Columns are read by their place. Refuses a header which shows that this would misread them. */
export function checkHeader(header: Row, [first]: readonly Row[], layout: string | undefined): void {
  const names = namesOf(header);
  if (names.length > first.fields.length && first.width >= names.length)
    throw csvError(
      first.line,
      `column ${first.fields.length + 1} is empty, but the header names it. Fill it, or list the others in the option columns.`,
    );
  if (names.length < 2 || names.length !== first.fields.length) return;
  const axes = names.map((name) => AXES.indexOf(name));
  if (layout === undefined && axes[0] >= 0)
    throw csvError(
      header.line,
      'the header names coordinates. Set the option layout to "points", or else to "grid".',
    );
  const isShuffled = axes.filter((axis) => axis >= 0).some((axis, at, all) => axis < all[at - 1]);
  const endsOnAxis = axes[0] < 0 && ['x', 'y'].includes(names[names.length - 1]);
  if (layout === 'points' && (isShuffled || endsOnAxis))
    throw csvError(
      header.line,
      'the columns seem out of order. In the option columns, list the coordinates in the order of the axes, and then the value.',
    );
}
