import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import Ajv from 'ajv';
import fc from 'fast-check';
import { solve } from 'hjdg';
import { writeNpy } from 'hjdg/io';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { integer } from '../../src/base/checks/schemas.js';
import { Failure } from '../../src/cli/failure.js';
import { readDocument } from '../../src/cli/file/document.js';
import { Expander } from '../../src/cli/file/expand.js';
import { constantsOf } from '../../src/cli/file/formulas.js';
import { loadProblem } from '../../src/cli/file/load.js';
import { solverEntries } from '../../src/problem/schema.js';
import { hjdg, inProject, jsonOf, PLANE, useScratchFolder, write } from './helpers.js';

useScratchFolder();

const DATA = {
  mesh: { lower: [0, -1], upper: [2, 1], cells: [3, 2] },
  hamiltonian: 'px',
  initial: 'x + 2*y',
  time: 0.5,
};
const JSON_TEXT = JSON.stringify(DATA, undefined, '\t');
const filesIn = (folder, pattern) =>
  readdirSync(inProject(folder))
    .filter((name) => pattern.test(name))
    .map((name) => inProject(`${folder}/${name}`));
const FIXTURES = filesIn('test/fixtures/problems', /^format-/);

function load(contents, ...settings) {
  write('p.yaml', contents);
  return loadProblem('p.yaml', settings, () => undefined).problem;
}

it.each(FIXTURES)('%s opens and gives its exact solution', async (path) => {
  const { error } = await jsonOf(['solve', path]);
  expect(error.linf).toBeLessThan(/travel|distance/.test(path) ? 2e-3 : 1e-12);
});

describe('a problem reads the same', () => {
  const SAVED = {
    'as it is': (text) => text,
    'with a byte order mark and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
    'with CR alone and Ctrl-Z': (text) => `${text.replaceAll('\n', '\r')}\x1a`,
    'in UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    'in big-endian UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
    'in Latin-1': (text) => Buffer.from(`# Höhe\n${text}`, 'latin1'),
    'with unbreakable spaces': (text) => text.replaceAll(' ', '\u00a0'),
    'in a Markdown fence': (text) => `\`\`\`yaml\n${text}\n\`\`\`\n`,
    'between document marks': (text) => `%YAML 1.1\n---\n${text}\n---\n`,
  };
  it.each(Object.entries(SAVED))('%s', (_, save) => {
    for (const text of [PLANE, JSON_TEXT]) expect(load(save(text))).toEqual(DATA);
  });

  it('as JSON with comments and trailing commas', () => {
    const text = JSON_TEXT.replace('0.5', '0.5, // the end\n/* of\n"it" */ "description": "a // b",');
    expect(load(`// A plane\n${text}`)).toEqual(DATA);
  });

  it('with aliases, merges, empty fields and quoted numbers', () => {
    const text = PLANE.replace('  lower: [0, -1]', '  <<: { lower: [0, -1], cells: [9, 9] }')
      .replace('[2, 1]', '[&two 2, "1"]')
      .replace('[3, 2]', '[3, *two]');
    expect(load(`${text}obstacle:\n`)).toEqual(DATA);
  });

  it('whatever data a JSON or YAML writer is given', () => {
    const word = fc.string({ unit: fc.constantFrom(...'ab :#,-"\'/*\\\n(φ'), maxLength: 8 });
    const value = fc.oneof(
      word,
      fc.boolean(),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0),
    );
    const data = fc.dictionary(word, fc.oneof(value, fc.array(value), fc.dictionary(word, value)));
    fc.assert(
      fc.property(data, (given) => {
        for (const text of [JSON.stringify(given), stringify(given)])
          expect(readDocument('f', Buffer.from(text)).data).toEqual({ ...given });
      }),
      { numRuns: 300 },
    );
  });
});

describe('a formula stands for a number', () => {
  it('in every list, option and parameter', () => {
    const more =
      'parameters: { n: 2*m, m: 2^2 }\nnarrowBand: 1/n\ntimes: [pi/n]\nadapt: { levels: m - 2, front: yes }\n';
    expect(load(PLANE + more, 'mesh.cells[1]=n + 1', 'boundary.x.neumann=m')).toEqual({
      ...DATA,
      mesh: { ...DATA.mesh, cells: [3, 9] },
      parameters: { n: 8, m: 4 },
      narrowBand: 0.125,
      times: [Math.PI / 8],
      adapt: { levels: 2, front: true },
      boundary: { x: { neumann: 'm' } },
    });
  });

  it('in nested lists of vertices, and in a period that begins with one', () => {
    const { mesh } = load(
      PLANE,
      'mesh={vertices: [[0, 0], [pi, 0], [0, 1/2]], simplices: [0, 1, 2], periodic: [[pi, 0], [a, b]]}',
    );
    expect([mesh.vertices.flat(), mesh.periodic]).toEqual([
      [0, 0, Math.PI, 0, 0, 0.5],
      [
        [Math.PI, 0],
        ['a', 'b'],
      ],
    ]);
  });

  it('in a field that is a word or a count, however its schema says so', () => {
    const [word, count] = [v.picklist(['auto']), integer(1)];
    const expander = new Expander(constantsOf({}));
    for (const schema of [
      v.union([word, count]),
      v.lazy((input) => (typeof input === 'string' ? word : count)),
    ])
      expect(['auto', '2*2', 'atuo'].map((text) => expander.expand(schema, text, 'f'))).toEqual([
        'auto',
        4,
        'atuo',
      ]);
  });

  it('with the value that JavaScript gives it', () => {
    const number = fc.integer({ min: 1, max: 99 });
    fc.assert(
      fc.property(number, number, number, (a, b, c) => {
        const { time } = load(PLANE, `parameters.a=${a}`, `time=a < ${b} ? sqrt(a) * pi : ${b} / ${c} + a^2`);
        expect(time).toBeCloseTo(a < b ? Math.sqrt(a) * Math.PI : b / c + a ** 2, 10);
      }),
    );
  });
});

it('--set changes one place of an alias, and removes a field', () => {
  const text = PLANE.replace('[2, 1]', '&both [2, 1]').replace('[3, 2]', '*both');
  expect(load(`${text}degree: 2\n`, 'mesh.cells.0=3', 'mesh.cells[1]=2', 'degree=')).toEqual(DATA);
});

it('tables are found beside the problem, as .npy or as CSV from a spreadsheet', async () => {
  write('a/data/plane.npy', writeNpy(await solve({ ...DATA, time: 0 }), { shape: [5, 3] }));
  write(
    'a/c.csv',
    Buffer.from('\ufeffSpeeds\r\n\r\nnote;c;x\r\nleft;0,5;0\r\n;;\r\nright;0,5;2\r\n', 'utf16le'),
  );
  const tables = 'tables: { c: { file: c.csv, layout: points, columns: [x, c] } }\nexact: x + 2*y - t/2\n';
  write(
    'a/p.yaml',
    PLANE.replace('x + 2*y', '{ file: data\\plane.npy, lower: [0, -1], upper: [2, 1] }').replace(
      'px',
      'c(x) * px',
    ) + tables,
  );
  expect((await jsonOf('solve a/p.yaml')).error.linf).toBeLessThan(1e-12);
});

it('a made mesh follows a size that depends on the place', () => {
  const { mesh } = load(PLANE, 'mesh={rectangle: {lower: [0, 0], upper: [2, 1], size: 0.05 + x / 5}}');
  const left = mesh.vertices.filter((x, at) => at % 2 === 0 && x < 1).length;
  expect(left).toBeGreaterThan(0.7 * (mesh.vertices.length / 2));
});

describe('an error names its file, line and field', () => {
  const edit = (from, to) => PLANE.replace(from, to);
  const table = (text) => edit('x + 2*y', `{ file: ${text} }`);

  it.each([
    [edit('[3, 2]', '[3, 2.5]'), /^p.yaml:4:14: mesh.cells\[1\]: expected a whole number/],
    [edit('  cells', '  cels'), /^p.yaml:4:3: mesh.cels: .* Did you mean "cells"/],
    [edit('  cells: [3, 2]\n', ''), /^p.yaml:1:1: mesh.cells: this field is missing/],
    [edit('hamiltonian', 'hamiltonain'), /^p.yaml:5:1: hamiltonain: .* Did you mean "hamiltonian"/],
    [edit('2*y', '2*w'), /^p.yaml:6:16: initial: unknown name "w" at column 7/],
    [JSON_TEXT.replace('2*y', '2*w'), /^p.yaml:17:20: initial: unknown name "w" at column 7/],
    [edit('[2, 1]', '[2*pie, 1]'), /^p.yaml:3:13: mesh.upper\[0\]: unknown name "pie" at column 3/],
    [edit('0.5', '0,5'), /^p.yaml:7:1: time: "0,5" has a comma/],
    [JSON_TEXT.replace('0.5', '0,5'), /^p.yaml:18:12: 5: this has no value.* decimals with a point/],
    [edit('0.5', '1/0'), /^p.yaml:7:1: time: expected a finite time/],
    [edit('px', 'x < 0 ? px : 0'), /^p.yaml:5:14: .* in quotes/],
    [edit('[2, 1]', '[max(1, 2), 1]'), /^p.yaml:3:11: mesh.upper\[0\]: .* in quotes/],
    [edit('px', '“px”'), /^p.yaml:5:14: “ is a curly quote/],
    [edit('  cells', '\tcells'), /^p.yaml:4:1: .* tabs/],
    [edit('[0, -1]', '!!python/tuple [0, -1]'), /^p.yaml:2:10: .* yaml.safe_dump/],
    [JSON_TEXT.slice(0, -1), /^p.yaml:19:1: .* must end with a }/],
    [`${PLANE}time: 1\n`, /^p.yaml:8:1: time: this field is given twice/],
    [`${PLANE}---\n${PLANE}`, /^p.yaml:9:1: a second document/],
    [`${PLANE}times: *none\n`, /^p.yaml:8:8: times: no anchor "none"/],
    [`${PLANE}times: &own [*own]\n`, /^p.yaml:8:14: times\[0\]: no anchor "own" is complete/],
    [`${PLANE}__proto__: { degree: 1 }\n`, /^p.yaml:8:1: __proto__: there is no such field/],
    [`${PLANE}parameters: { a: b, b: 2*a }\n`, /^p.yaml:8:15: parameters.a: is defined by itself: a → b → a/],
    [`${PLANE}boundary:\n  w-: wall\n`, /^p.yaml:9:3: boundary.w-: there is no such side/],
    [`${PLANE}exact: sine(x)\n`, /^p.yaml:8:8: exact: unknown function "sine"/],
    [`${PLANE}novelty: 1\nformat: 2\n`, /^p.yaml:9:1: format: .* format 2.* Update hjdg/],
    [`${PLANE}"\\e[2J": 1\n`, /^p.yaml:8:1: \ufffd\[2J: there is no such field/],
    ['mesh: { lower: [0], upper: [1], cells: [1] }\n', /^p.yaml:1:1: nothing says what to solve/],
    ['# nothing\n', /^p.yaml:1:1: the file is empty/],
    ['- 1\n', /^p.yaml:1:1: expected fields/],
    [edit('x + 2*y', 'good.csv'), /^p.yaml:6:1: initial: a table needs its extent/],
    [table('none.csv'), /^p.yaml:6:1: initial: cannot read none.csv: there is no such file/],
    [table('good.csv, lower: [0], upper: [1]'), /^p.yaml:6:28: initial.lower: good.csv holds 2 × 2 values/],
    [table('bad.csv'), /^bad.csv:3: initial: column 2 holds "oops"/],
    [table('bad.npy'), /^bad.npy: initial: this is no .npy file/],
    ['mesh: bad.msh\nshape: x\n', /^bad.msh:2: mesh: .*format 3/],
    [
      'shape: x\nmesh:\n  disk:\n    radius: -1\n    size: 1\n',
      /^p.yaml:4:5: mesh.disk.radius: expected a number above 0/,
    ],
  ])('case %#', async (text, message) => {
    write('good.csv', '1.5,2\n3,4\n');
    for (const name of ['bad.csv', 'bad.npy']) write(name, 'a,b\n1.5,2\n3,oops\n');
    write('bad.msh', '$MeshFormat\n3 0 8\n');
    write('p.yaml', text);
    const { code, out, err } = await hjdg('solve p.yaml');
    expect(err.replace('hjdg: ', '')).toMatch(message);
    expect([code, out]).toEqual([3, '']);
  });

  it('or the --set that gave it', async () => {
    write('p.yaml', PLANE);
    expect((await hjdg('solve p.yaml --set degree=9')).err).toMatch(
      /^hjdg: --set degree=9: degree: expected/,
    );
    expect((await hjdg('solve p.yaml --set adpt.levels=1')).err).toMatch(
      /^hjdg: --set adpt.levels=1: adpt: .*"adapt"/,
    );
    expect((await hjdg('solve p.yaml --set degre=')).err).toMatch(/^hjdg: --set degre=: degre: .*"degree"/);
  });

  it('however the file is damaged', () => {
    const sample = readFileSync(inProject('test/fixtures/problems/format-1.yaml'), 'utf8');
    const pieces = fc.string({ unit: fc.constantFrom(...'[]{}:,-?&*!|>"\'#%\n\t 0a'), maxLength: 3 });
    fc.assert(
      fc.property(fc.nat(sample.length), fc.nat(12), pieces, (at, length, piece) => {
        try {
          expect(load(sample.slice(0, at) + piece + sample.slice(at + length))).toHaveProperty('mesh');
        } catch (error) {
          if (!(error instanceof Failure)) throw error;
          expect(error.message).toMatch(/^p.yaml:\d+:\d+: /);
        }
      }),
      { numRuns: 500 },
    );
  });
});

describe('a file past a limit is refused quickly:', () => {
  const bomb = Array.from({ length: 30 }, (_, at) => `a${at + 1}: &a${at + 1} [${`*a${at}, `.repeat(9)}]`);
  const chain = Array.from({ length: 5000 }, (_, at) => `  a${at}: a${at + 1}\n`);

  it.each([
    ['brackets', '['.repeat(1e6), /nesting passes 32/],
    ['dashes', '- '.repeat(5e5), /nesting passes 32/],
    ['an alias bomb', `a0: &a0 1\n${bomb.join('\n')}`, /aliases expand/],
    ['a long list', `times: [${'1,'.repeat(9e5)}]`, /more than 250000 tokens/],
    ['a long name', `{ "${'k'.repeat(1e5)}": 1 }`, /more than 200 characters/],
    ['a chain of parameters', `${PLANE}parameters:\n${chain.join('')}`, /depend on one another in a row/],
  ])('%s', (_, text, message) => {
    const before = process.cpuUsage();
    expect(() => load(text)).toThrow(message);
    expect(process.cpuUsage(before).user).toBeLessThan(3e6);
  });

  it('a huge one', async () => {
    write('p.yaml', '');
    truncateSync('p.yaml', 1e8);
    expect(await hjdg('solve p.yaml')).toMatchObject({
      code: 3,
      err: expect.stringMatching(/more than 2000000 bytes/),
    });
  });
});

describe('the JSON Schema', () => {
  const schema = JSON.parse(readFileSync(inProject('dist/problem.schema.json'), 'utf8'));
  const accepts = new Ajv({ strictTypes: false }).compile(schema);

  it.each([...FIXTURES, ...filesIn('examples/problems', /yaml$/)])('accepts %s', (path) => {
    accepts(parse(readFileSync(path, 'utf8')));
    expect(accepts.errors).toBeNull();
  });

  it("has each of the solver's fields that a file can hold", () => {
    const code = ['signal', 'ranks', 'onProgress', 'onCheckpoint', 'resume'];
    for (const kind of ['solve', 'reach', 'travelTime', 'signedDistance'])
      expect(Object.keys(solverEntries).filter((key) => !(key in schema.$defs[kind].properties))).toEqual(
        expect.toSatisfy((missing) => missing.every((key) => code.includes(key))),
      );
  });

  it.each([
    { degre: 2 },
    { degree: 8 },
    { degree: 1.5 },
    { scheme: 'weno' },
    { format: 2 },
    { initial: undefined },
    { hamiltonian: undefined },
    { hamiltonian: { value: 'px' } },
    { mesh: { lower: [0], upper: [1] } },
    { mesh: { ...DATA.mesh, cells: [] } },
    { boundary: { x: 'open' } },
    { times: [[1]] },
    { tables: { c: { file: 'c.csv', layout: 'rows' } } },
    { plot: { colors: 'jet' } },
    { dynamics: ['1', '1'] },
  ])('refuses %j, as the command does', async (change) => {
    const text = JSON.stringify({ ...DATA, ...change });
    write('p.json', text);
    expect([accepts(JSON.parse(text)), (await hjdg('solve p.json')).code]).toEqual([false, 3]);
  });
});
