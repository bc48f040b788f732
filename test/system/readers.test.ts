import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { solve } from 'hjdg';
import { meshes } from 'hjdg/meshes';
import { readNpy, writeCsv, writeNpy, writeNpz, writeVtkSeries } from 'hjdg/io';
import { afterAll, describe, expect, it } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'hjdg-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Runs a script in the folder, and returns the JSON that it prints. */
const python = (script) =>
  JSON.parse(
    execFileSync(
      process.env.PYTHON ?? '/usr/bin/python3',
      ['-c', `import json, meshio, numpy as np\n${script}`],
      { cwd: folder, encoding: 'utf8' },
    ),
  );

const region = (dimension) => ({
  lower: [0, -1, 1, 0].slice(0, dimension),
  upper: [1, 2, 3, 1].slice(0, dimension),
  cells: [3, 2, 4, 1].slice(0, dimension),
});

describe.each([
  ['a line', { mesh: region(1) }, 1],
  ['rectangles', { mesh: region(2) }, 3],
  ['boxes', { mesh: region(3) }, 6],
  ['a slice of 4D', { mesh: region(4) }, 6],
  ['a tree', { mesh: region(2), adapt: { levels: 2, front: true } }, 3],
  [
    'triangles',
    {
      mesh: meshes.polygon({
        outline: [
          [0, -1],
          [1, -1],
          [0, 2],
        ],
        size: 0.4,
      }),
    },
    1.5,
  ],
  ['tetrahedra', { mesh: meshes.box(region(3)) }, 6],
])('NumPy and meshio find the right values at the right places, on %s', (_, problem, volume) => {
  const dimension = Math.min(3, problem.mesh.dimension ?? problem.mesh.cells.length);
  const exact = ['x - 0.3 - t', '2 * y', '- z / 4'].slice(0, dimension).join(' + ');

  it('in every format', async () => {
    const whole = await solve({
      ...problem,
      hamiltonian: 'px',
      initial: exact,
      degree: 2,
      times: [0, 0.2, 0.5],
      arrivalTime: true,
    });
    const solution = whole.dimension > 3 ? whole.slice({ x4: 0.5 }) : whole;
    const options = { shape: [5, 7, 3].slice(0, dimension) };
    const files = [
      ['r.npy', writeNpy(solution, options)],
      ['r.npz', writeNpz(solution, options)],
      ['r.csv', writeCsv(solution, options)],
      ...writeVtkSeries(solution, 'r'),
    ];
    for (const [name, bytes] of files) writeFileSync(join(folder, name), bytes);
    const { errors, arrival, measure, times } = python(`
import xml.etree.ElementTree as xml
d = ${dimension}
exact = lambda t, x, y=0, z=0: ${exact}
worst = lambda found, truth: float(np.nanmax(abs(found - truth)))
archive, table = np.load('r.npz'), np.genfromtxt('r.csv', delimiter=',', names=True)
grid = np.meshgrid(*[archive[axis] for axis in 'xyz'[:d]], indexing='ij')
errors = [worst(found, exact(archive['t'], *grid)) for found in (archive['phi'], np.load('r.npy'))]
errors += [worst(phi, exact(t, *grid)) for t, phi in zip(archive['times'], archive['phi_at'])]
errors += [worst(table['phi'], exact(0.5, *[table[axis] for axis in 'xyz'[:d]]))]
entries = list(xml.parse('r.pvd').iter('DataSet'))
for entry in entries:
    mesh = meshio.read(entry.get('file'))
    errors += [float(abs(mesh.point_data['phi'] - exact(float(entry.get('timestep')), *mesh.points.T[:d])).max())]
(block,) = mesh.cells
edges = {'line': [1], 'quad': [1, 3], 'hexahedron': [1, 3, 4], 'triangle': [1, 2], 'tetra': [1, 2, 3]}[block.type]
sizes = np.linalg.det((mesh.points[block.data[:, edges]] - mesh.points[block.data[:, :1]])[:, :, :d])
due = np.maximum(exact(0, *mesh.points.T[:d]), 0)
print(json.dumps({
    'errors': errors,
    'arrival': worst(mesh.point_data['arrival_time'][due < 0.45], due[due < 0.45]),
    'measure': sizes.sum() / {'triangle': 2, 'tetra': 6}.get(block.type, 1),
    'times': [float(entry.get('timestep')) for entry in entries],
}))`);
    expect(errors).toEqual(new Array(9).fill(expect.closeTo(0, 9)));
    expect(arrival).toBeLessThan(0.1);
    expect([measure, times]).toEqual([expect.closeTo(volume, 9), [0, 0.2, 0.5]]);
  });
});

it('tables saved by NumPy read right, in either order and of any type', () => {
  const names = python(`
names = []
for kind in ['<f8', '>f8', '<f4', 'i1', 'u1', '<i2', '>u2', '<i4', '<u4', '<i8', '>u8']:
    for order in 'CF':
        names.append(f'{len(names)}.npy')
        np.save(names[-1], np.arange(24).reshape(2, 3, 4).astype(kind, order=order))
print(json.dumps(names))`);
  for (const name of names)
    expect(readNpy(readFileSync(join(folder, name)))).toEqual({
      shape: [2, 3, 4],
      values: Float64Array.from({ length: 24 }, (_, index) => index),
    });
});
