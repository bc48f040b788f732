import { solve } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { EXAMPLES } from '../../../examples/papers/cheng-wang-examples.js';
import {
  chengWangError,
  computeRow,
  FIGURE_DEFAULTS,
  rowsOf,
  TABLES,
} from '../../../examples/papers/cheng-wang-tables.js';
import {
  misplacedShare,
  OBSTACLE_EXAMPLES,
  obstacleProblem,
  obstacleTableRow,
} from '../../../examples/papers/obstacles-examples.js';
import obstacleTables from '../../../examples/papers/obstacles-printed.json';
import { orderOf } from '../../helpers.js';

const tableNamed = (name) => TABLES.find((table) => table.name === name);

describe("Cheng and Wang's coarse rows", () => {
  const agreeing = ['3.1', '3.2', '3.3', '3.5', '3.6', '3.8', '3.9', '3.11'].flatMap((name) =>
    rowsOf(tableNamed(name))
      .filter(
        ({ degree, cells }) =>
          cells <= (EXAMPLES[tableNamed(name).example].dimension === 1 ? 80 : 40) &&
          !(name === '3.3' && degree === 2),
      )
      .map((row) => [name, row]),
  );
  it.each(agreeing)('Table %s is within 5%% at %j', async (name, row) => {
    const isMisprinted = name === '3.11' && row.cells === 20;
    const printed = isMisprinted ? { ...row, l2: 5e-4 } : row;
    const computed = await computeRow(tableNamed(name), row);
    for (const norm of ['l1', 'l2', 'linf'])
      expect(Math.abs(computed[norm] / printed[norm] - 1), norm).toBeLessThan(0.05);
  });

  it.each([
    ['3.3', 2, [40, 160], 3],
    ['3.4', 1, [40, 160], 2],
    ['3.4', 2, [40, 160], 3],
    ['3.7', 2, [40, 160], 1],
    ['3.7', 2, [41, 161], 1],
  ])('Table %s at degree %i on %j cells has order %i', async (name, degree, counts, order) => {
    const errors = [];
    for (const cells of counts) errors.push((await computeRow(tableNamed(name), { degree, cells })).l1);
    expect(Math.abs(orderOf(counts, errors) - order)).toBeLessThan(0.15);
  });
});

describe("Cheng and Wang's examples without a table", () => {
  const errorOf = async (name, cells, options) =>
    (await chengWangError(EXAMPLES[name], cells, { ...FIGURE_DEFAULTS, ...options })).l1;

  it.each([
    ['3.3, kinked', [20, 40], {}, 1e-5],
    ['3.4', [40, 80], {}, 4e-3],
    ['3.6, kinked', [40, 80], {}, 1e-4],
    ['3.8, one turn', [10, 20], {}, 1e-3],
    ['3.11, kinked', [10, 20], {}, 5e-3],
    ['3.12', [10, 20], {}, 5e-3],
    ['3.14', [11, 21], { limiter: 'moment' }, 0.08],
  ])('Example %s approaches its independent solution', async (name, [coarse, fine], options, bound) => {
    expect(await errorOf(name, fine, options)).toBeLessThan(
      Math.min(bound, 0.6 * (await errorOf(name, coarse, options))),
    );
  });

  it.each([
    ['3.2', { penalty: 0 }],
    ['3.4', { penalty: 0 }],
    ['3.7', { cfl: 0.05 }],
  ])('Example %s misses the viscosity solution with %j, as in the paper', async (name, options) => {
    expect(await errorOf(name, 80, options)).toBeGreaterThan(0.04);
  });
});

describe("Bokanowski, Cheng and Shu's examples", () => {
  it.each([
    ['1', '1', 3, 0.2],
    ['2', '3', 1, 0.06],
    ['2', '3', 2, 0.02],
  ])('Table %s (Example %s), row %i, is within %f', async (table, example, index, tolerance) => {
    const row = obstacleTables.tables[table][index];
    const computed = await obstacleTableRow(OBSTACLE_EXAMPLES[example], row.cells);
    for (const norm of ['l1', 'l2'])
      expect(Math.abs(computed[norm] / row[norm] - 1), norm).toBeLessThan(tolerance);
  });

  it.each([
    ['4', 0.04, 0.02],
    ['5', 0.005, 0.005],
    ['6', 0.1, 0.025],
    ['6, penalised', 0.13, 0.06],
    ['7', 0.05, 0.01],
    ['8', 0.13, 0.03],
  ])('Example %s has the exact front on 40 cells', async (name, ...bounds) => {
    const example = OBSTACLE_EXAMPLES[name];
    for (const [index, scheme] of ['cheng-shu', 'hybrid'].entries()) {
      expect(misplacedShare(example, await solve(obstacleProblem(example, 40, scheme))), scheme).toBeLessThan(
        bounds[index],
      );
    }
  });

  it("Example 8's band makes no false front on the paper's mesh", async () => {
    const example = OBSTACLE_EXAMPLES['8'];
    expect(misplacedShare(example, await solve(obstacleProblem(example, example.cells)))).toBeLessThan(0.05);
  });

  it('Example 2 needs the entropy fix, and has it', async () => {
    const example = OBSTACLE_EXAMPLES['2'];
    expect((await solve(obstacleProblem(example, 20))).error(example.truth).linf).toBeLessThan(0.03);
  });
});
