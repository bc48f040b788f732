import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { HjdgError, solve } from 'hjdg';
import { readGmsh } from 'hjdg/io';
import { describe, expect, it } from 'vitest';
import meshio from '../fixtures/meshio.json';
import { failureOf } from '../helpers.js';
import { cellsOf, rows, totalVolume } from '../methods/galerkin/simplex-helpers.js';

const NAMES = readdirSync('test/fixtures').filter((name) => name.endsWith('.msh'));
const bytesOf = (name) => readFileSync(`test/fixtures/${name}`);

function read(input) {
  const warnings = [];
  return { mesh: readGmsh(input, { onWarning: (message) => warnings.push(message) }), warnings };
}

/** Cells in a form that no numbering changes. */
const canonical = (cells) =>
  cells
    .map((cell) =>
      cell
        .map((point) => point.map((x) => x.toFixed(9)).join())
        .sort()
        .join(' '),
    )
    .sort();

const lengthOf = ({ vertices }, faces) =>
  rows(faces, 2).reduce(
    (sum, [a, b]) =>
      sum + Math.hypot(vertices[2 * a] - vertices[2 * b], vertices[2 * a + 1] - vertices[2 * b + 1]),
    0,
  );

describe.each(NAMES)('%s', (name) => {
  const isPlate = name.startsWith('plate');

  it('has the cells that meshio reads, and its groups', () => {
    const { mesh, warnings } = read(bytesOf(name));
    const { points, cells } = isPlate ? meshio.plate : meshio.cube;
    expect(totalVolume(mesh)).toBeCloseTo(isPlate ? 1.84 : 1, 9);
    if (!name.includes('quads'))
      expect(canonical(cellsOf(mesh))).toEqual(
        canonical(cells.map((cell) => cell.map((vertex) => points[vertex].slice(0, mesh.dimension)))),
      );
    expect(warnings).toEqual(name.includes('curved') ? [expect.stringMatching(/corners/)] : []);
    expect(mesh.periodic).toEqual(bytesOf(name).includes('$Periodic') ? [[1, 0, 0]] : undefined);
    expect(Object.keys(mesh.tags).sort()).toEqual(isPlate ? ['7', 'inlet', 'outer rim'] : ['floor']);
    if (isPlate)
      expect(['7', 'inlet', 'outer rim'].map((tag) => lengthOf(mesh, mesh.tags[tag]).toFixed(6))).toEqual([
        '1.600000',
        '1.000000',
        '6.000000',
      ]);
  });

  it('solves a problem with data on a group', async () => {
    const [hamiltonian, exact, tags] = isPlate
      ? ['px', '(x - t)^2', ['inlet', '7']]
      : ['pz', '(z - t)^2', ['floor']];
    const boundary = Object.fromEntries(tags.map((tag) => [tag, { dirichlet: exact }]));
    const solution = await solve({
      mesh: read(bytesOf(name)).mesh,
      hamiltonian,
      initial: exact,
      boundary,
      time: 0.5,
    });
    expect(solution.error(exact).linf).toBeLessThan(1e-7);
  });

  it('is refused with a place if cut short anywhere', async () => {
    const bytes = bytesOf(name);
    const end = bytes.indexOf('$EndElements') + 11;
    for (let length = 0; length < end; length += 37)
      expect(await failureOf(() => read(bytes.subarray(0, length)))).toMatchObject({
        code: 'invalid-file',
        message: expect.stringMatching(/line \d+|byte \d+/),
      });
  });
});

const NODES = ['10 0 0 0', '7000000000 1 0 0', '3 1 1 0', '41 0 1 0'];
const CELLS = ['5 2 2 1 1 10 7000000000 3', '9 2 0 10 41 3'];
/** Nodes begin on line 6. */
const file = ({ nodes = NODES, elements = CELLS, format = '2.2 0 8', more = [] } = {}) =>
  [
    '$MeshFormat',
    format,
    '$EndMeshFormat',
    '$Nodes',
    nodes.length,
    ...nodes,
    '$EndNodes',
    '$Elements',
    elements.length,
    ...elements,
    '$EndElements',
    ...more,
    '',
  ].join('\n');

describe('a written file', () => {
  const expected = {
    dimension: 2,
    vertices: Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1),
    simplices: Int32Array.of(0, 1, 2, 0, 3, 2),
    tags: {},
  };

  it.each([
    ['gaps in its numbers and both orientations', file()],
    ['CRLF', file().replaceAll('\n', '\r\n')],
    ['a byte order mark, tabs and no last newline', `\ufeff${file().replaceAll(' ', ' \t').trim()}`],
    [
      'sections that are not needed',
      `$Comments\n$Nodes\n$EndComments\n${file({ more: ['$NodeData', '1', '$EndNodeData'] })}`,
    ],
    ['a constant z', file({ nodes: NODES.map((node) => node.replace(/0$/, '-2.5e+0')) })],
    ['its bytes in an ArrayBuffer', new TextEncoder().encode(file()).buffer],
  ])('may have %s', (_, input) => expect(read(input)).toEqual({ mesh: expected, warnings: [] }));

  it.each(
    [4, 8].flatMap((size) => [
      [size, true],
      [size, false],
    ]),
  )('may be binary with sizes of %i bytes, little-endian: %s', (size, isLittle) => {
    const pack =
      (width, write) =>
      (...values) =>
        Buffer.concat(
          values.map((value) => {
            const bytes = Buffer.alloc(width);
            write(bytes, value);
            return isLittle ? bytes : bytes.reverse();
          }),
        );
    const ints = pack(4, (bytes, value) => bytes.writeInt32LE(value));
    const sizes = pack(size, (bytes, value) => bytes.writeInt32LE(value));
    const doubles = pack(8, (bytes, value) => bytes.writeDoubleLE(value));
    const parts = [
      [`$MeshFormat\n4.1 1 ${size}\n`, ints(1), '\n$EndMeshFormat\n$Nodes\n'],
      [
        sizes(1, 4, 1, 32),
        ints(2, 1, 0),
        sizes(4, 10, 32, 1, 2),
        doubles(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0),
      ],
      [
        '\n$EndNodes\n$Elements\n',
        sizes(1, 2, 1, 2),
        ints(2, 1, 2),
        sizes(2, 1, 10, 32, 1, 2, 10, 2, 1),
        '\n$EndElements\n',
      ],
    ];
    expect(read(Buffer.concat(parts.flat().map((part) => Buffer.from(part)))).mesh).toEqual(expected);
  });

  it('splits a dart along the diagonal inside it', () => {
    const { mesh } = read(
      file({ nodes: ['1 0 0 0', '2 5 -1 0', '3 4 0 0', '4 5 1 0'], elements: ['1 3 0 2 3 4 1'] }),
    );
    expect(totalVolume(mesh)).toBe(4);
  });

  it('takes a periodic link from its nodes, and warns of one that turns', () => {
    const linked = (...pairs) => read(file({ more: ['$Periodic', 1, '1 2 4', 2, ...pairs, '$EndPeriodic'] }));
    expect(linked('7000000000 10', '3 41').mesh.periodic).toEqual([[1, 0]]);
    expect(linked('10 10', '7000000000 41')).toEqual({
      mesh: expected,
      warnings: [expect.stringMatching(/not plain shifts/)],
    });
  });

  it('keeps any name as a plain tag', () => {
    const more = ['$PhysicalNames', 2, '1 1 "__proto__"', '1 2 "côté "B""', '$EndPhysicalNames'];
    const { mesh } = read(file({ elements: [...CELLS, '1 1 1 1 10 41', '2 1 1 2 3 41'], more }));
    expect(Object.keys(mesh.tags)).toEqual(['__proto__', 'côté "B"']);
  });

  it.each([
    [{ elements: [CELLS[0], '9 2 0 10 42 3'] }, 14, /element 9 names the node 42/],
    [{ nodes: NODES.with(3, '41 2 2 0') }, 14, /element 9 has no area/],
    [
      { nodes: [...NODES, '2 5 0 0'], elements: [...CELLS, '11 2 0 10 3 2'] },
      16,
      /element 11 shares a face with both element 5 and element 9/,
    ],
    [{ nodes: NODES.with(3, '3 0 1 0') }, 9, /node 3 is defined again/],
    [{ nodes: NODES.with(2, '3 1,5 1 0') }, 8, /expected a number, but found "1,5"/],
    [{ nodes: NODES.with(2, '3 1e999 1 0') }, 8, /finite/],
    [{ nodes: NODES.with(3, '41 0 1 1') }, 14, /leaves the plane/],
    [{ elements: ['1 5 0 1 2 3 4 5 6 7 8'] }, 13, /type 5/],
    [{ elements: ['1 1 0 10 3'] }, 15, /without a triangle/],
    [{ format: '4 0 8' }, 2, /format 4 cannot be read/],
  ])('is refused for %j', async (change, line, message) => {
    expect(await failureOf(() => read(file(change)))).toMatchObject({
      line,
      message: expect.stringMatching(message),
    });
  });

  it.each([
    [file().replace('$Nodes\n4', '$Nodes\n4000000000'), /line 5, the count of nodes/],
    ['solid cube\nfacet', /line 1, expected \$MeshFormat/],
    ['mesh.msh', /Read it first/],
    [undefined, /Read it first/],
  ])('case %# is refused', async (input, message) =>
    expect((await failureOf(() => read(input))).message).toMatch(message),
  );
});

it('a damaged file is read or refused, and nothing is allocated beyond its size', () => {
  const damage = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 8 }).map((bytes) => Buffer.from(bytes)),
    fc.constantFrom(' 99999999999 ', ' -1 ', '\n', '$', '0', ' 1e308 ').map((text) => Buffer.from(text)),
    fc.constant(Buffer.from([255, 255, 255, 127])),
  );
  const outcomes = new Set();
  fc.assert(
    fc.property(
      fc.constantFrom(...NAMES),
      fc.array(fc.tuple(fc.nat(), fc.nat(8), damage), { minLength: 1, maxLength: 3 }),
      (name, edits) => {
        const bytes = edits.reduce(
          (own, [at, cut, put]) =>
            Buffer.concat([own.subarray(0, at % own.length), put, own.subarray((at % own.length) + cut)]),
          bytesOf(name),
        );
        const before = process.memoryUsage().arrayBuffers;
        try {
          outcomes.add(typeof read(bytes).mesh);
        } catch (error) {
          if (!(error instanceof HjdgError)) throw error;
          outcomes.add(error.code);
        }
        expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(100 * bytes.length);
      },
    ),
    { numRuns: 3000 },
  );
  expect([...outcomes]).toEqual(expect.arrayContaining(['object', 'invalid-file']));
});
