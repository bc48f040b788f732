import { check } from '../../base/checks/check.js';
import { has } from '../../base/checks/guards.js';
import { invalid } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import type { Table } from '../../index.js';
import { type CsvOptions, readCsv, readNpy } from '../../io/index.js';
import type { DataFiles } from './data-files.js';
import type { Expander, Reader } from './expand.js';
import { tableFileSchema } from './schema.js';

interface TableFile extends CsvOptions, Partial<Pick<Table, 'lower' | 'upper'>> {
  file: string;
}

/** Reads `{ file, lower, upper }` where a table or a field is due. */
export const tableReader =
  (expander: Expander, files: DataFiles): Reader =>
  (value, field) => {
    if (typeof value === 'string' && /\.(npy|csv|tsv)$/i.test(value))
      throw invalid(field, `a table needs its extent too. Write { file: ${value}, lower: […], upper: […] }.`);
    if (!has(value, 'file')) return undefined;
    const given = expander.expand(tableFileSchema, value, field);
    check(tableFileSchema, given, field);
    const { file, lower, upper, ...options } = given as TableFile;
    const isNumPy = /\.np[yz]$/i.test(file);
    const [option] = Object.keys(options);
    if (isNumPy && option) throw invalid(`${field}.${option}`, 'only a CSV file has this option. Remove it.');
    const grid: Partial<Table> & Pick<Table, 'shape'> = isNumPy
      ? files.read(file, field, readNpy)
      : files.read(file, field, (bytes) => readCsv(bytes, options), LIMITS.textBytes);

    const table = { ...grid, lower: lower ?? grid.lower, upper: upper ?? grid.upper };
    const size = `${file} holds ${grid.shape.join(' × ') || 1} values`;
    for (const end of ['lower', 'upper'] as const)
      if (table[end]?.length !== grid.shape.length)
        throw invalid(
          `${field}.${end}`,
          `${size}, so this field needs ${grid.shape.length} coordinate(s). Give them${isNumPy ? '' : ', or if the rows hold coordinates, set layout: points'}.`,
        );
    return table;
  };
