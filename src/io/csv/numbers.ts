import { csvError, looksNumeric, type Row } from './rows.js';

const plain = (field: string): string =>
  field
    .replaceAll('−', '-')
    .replace(/^\((.*)\)$/, '-$1')
    .replace(/^([-+])\s+/, '$1');

const grouped = (marks: string): string => `\\d{1,3}(?:[${marks}\\s'’]\\d{3})+`;
const spelling = (decimal: string, group: string): RegExp =>
  new RegExp(
    `^[-+]?(?:(?:(?!0)${grouped(group)}|\\d+)(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:e[-+]?\\d+)?$`,
    'i',
  );

const SPELLINGS = { '.': spelling('.', ','), ',': spelling(',', '.') };

export type Decimal = '.' | ',';

/** The mark that the numbers use. Commas that could all be either decimal or thousands are refused. */
function findDecimal(rows: readonly Row[], delimiter: string): Decimal {
  let doubtful: { line: number; field: string } | undefined;
  for (const { line, fields } of rows) {
    for (const field of fields) {
      if (!/[.,]/.test(field)) continue;
      const [point, comma] = [SPELLINGS['.'].test(plain(field)), SPELLINGS[','].test(plain(field))];
      if (point !== comma) return point ? '.' : ',';
      // Only files with semicolons are likely to part thousands by points.
      if (point && (field.includes(',') || delimiter === ';')) doubtful ??= { line, field };
    }
  }
  if (!doubtful) return '.';
  throw csvError(
    doubtful.line,
    `the mark in "${doubtful.field}" could be decimal or part thousands. Set the option decimal to "." or ",".`,
  );
}

/** Row after row. Each must be as long as the first. */
export function numbersOf(
  rows: readonly Row[],
  delimiter: string,
  decimal = findDecimal(rows, delimiter),
): Float64Array {
  const [{ fields: first, line: firstLine }] = rows;
  const values = new Float64Array(rows.reduce((count, { fields }) => count + fields.length, 0));
  rows.forEach(({ line, fields, places }, row) => {
    if (fields.length !== first.length)
      throw csvError(
        line,
        `the row has ${fields.length} values, but line ${firstLine} has ${first.length}. Fill the gaps, and remove any notes or totals.`,
      );
    fields.forEach((field, column) => {
      const text = plain(field);
      const value = SPELLINGS[decimal].test(text)
        ? Number(text.replace(decimal === '.' ? /[,\s'’]/g : /[.\s'’]/g, '').replace(',', '.'))
        : NaN;
      if (!Number.isFinite(value)) {
        const remedy = looksNumeric(field)
          ? `Give a finite number, with "${decimal}" as the decimal mark.`
          : 'Give a number, and remove any column of labels or list the others in the option columns.';
        throw csvError(
          line,
          `column ${(places?.[column] ?? column) + 1} ${field ? `holds ${JSON.stringify(field.slice(0, 40))}` : 'is empty'}. ${remedy}`,
        );
      }
      values[row * first.length + column] = value;
    });
  });
  return values;
}
