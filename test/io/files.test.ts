import fc from 'fast-check';
import { HjdgError, solve } from 'hjdg';
import { meshes } from 'hjdg/meshes';
import { readCsv, readNpy, writeCsv, writeNpy, writeNpz, writeVtkSeries, writeVtu } from 'hjdg/io';
import { describe, expect, it } from 'vitest';
import { box, failureOf } from '../helpers.js';

const solutionOn = (mesh, more = {}) =>
  solve({ mesh, hamiltonian: 'px', initial: 'x - 2 * y', time: 0.25, ...more });
const text = (bytes) => new TextDecoder().decode(bytes);

describe('a CSV grid', () => {
  const clean = '1.5,-2,1200.25\n0.125,3e-2,4\n';
  const european = '1,5;-2;1.200,25\n0,125;3E-2;4\n';
  const expected = { shape: [2, 3], values: Float64Array.of(1.5, -2, 1200.25, 0.125, 0.03, 4) };

  it.each([
    ['as it is', clean],
    ['with a byte order mark and CRLF', `\ufeff${clean.replaceAll('\n', '\r\n')}`],
    ['with CR alone', clean.replaceAll('\n', '\r')],
    ['in UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['in big-endian UTF-16 with no mark', Buffer.from(clean, 'utf16le').swap16()],
    ['in Latin-1', Buffer.from(`Höhe in °\n${clean}`, 'latin1')],
    ['with semicolons and decimal commas', european],
    ["with Excel's hint", `sep=;\n${european}`],
    ['with tabs', european.replaceAll(';', '\t')],
    ['with blanks', `Speeds of 2024\n${clean.replaceAll(',', '   ')}`],
    [
      'with a title, a header, comments and empty rows',
      `Survey 12,,\n\na,b,c\n,,\n# metres\n${clean.replace('\n', ',\n\n')}\n\n`,
    ],
    ['inside a Markdown fence', `\`\`\`csv\n${clean}\`\`\`\n`],
    ['with quotes, thousands and a true minus', '"1.5", "−2","1,200.25"\n"0.125","3e-2","4"\n'],
  ])('reads the same %s', (_, contents) => expect(readCsv(contents)).toEqual(expected));

  it.each([
    ['1,5\n2,25\n', { decimal: ',' }, [1.5, 2.25]],
    ['1,5\n2,25\n', { delimiter: ',' }, [1, 5, 2, 25]],
    ['a,b\n1,5\n2,25\n', {}, [1, 5, 2, 25]],
    ['1,250;2\n', { decimal: ',' }, [1.25, 2]],
    ['note,b,a\nok,1.5,2\n,3,4\n', { columns: ['A', 'b'] }, [2, 1.5, 4, 3]],
    ['c,y,x\n1,0,0\n3,0,1\n2,1,0\n4,1,1\n', { layout: 'points', columns: ['x', 'y', 'c'] }, [1, 2, 3, 4]],
    ['x,y\n0,1.5\n1,2\n', { layout: 'grid' }, [0, 1.5, 1, 2]],
    ['a,b\nm,s\n1.5,2\n3,4\n', { columns: ['b'] }, [2, 4]],
    ['speed\n1.250\n2\n', {}, [1.25, 2]],
  ])('%j with %j is %j', (contents, options, values) =>
    expect([...readCsv(contents, options).values]).toEqual(values),
  );

  it.each([
    ['1,5\n2,25\n', {}, 1, /two columns or be decimal/],
    ['3;4\n1,250;2\n', {}, 2, /"1,250" could be decimal/],
    ['1.5,2\n3\n', {}, 2, /1 values, but line 1 has 2/],
    ['1.5,2o,3\n4,5,6\n', {}, 1, /column 2 holds "2o"/],
    ['1.5,2,3\n4,,6\n', {}, 2, /column 2 is empty/],
    ['1.5,2\n#DIV/0!,4\n', {}, 2, /column 1 holds "#DIV/],
    ['1.5,2\n3,NaN\n', {}, 2, /finite/],
    ['1.5;2\n3,5;1\n', {}, 2, /decimal mark/],
    ['a,b,c\n1.5,2,\n3,4,\n', {}, 2, /column 3 is empty, but the header/],
    ['x,c\n0,1.5\n1,2\n', {}, 1, /names coordinates/],
    ['y,x,c\n0,0,1\n0,1,2\n1,0,3\n1,1,4\n', { layout: 'points' }, 1, /out of order/],
    ['c,x\n1,0\n2,1\n', { layout: 'points' }, 1, /out of order/],
    ['x,speed\n0,1.5\n', { columns: ['sped'] }, 1, /Did you mean "speed"/],
    ['a,a\n0,1.5\n', { columns: ['a'] }, 1, /twice/],
    ['a,b\n0,1,5\n', { columns: ['b'] }, 2, /3 values, but the header has 2/],
    ['a,b,c\n0,1.5,n/a\n', { columns: ['c'] }, 2, /column 3 holds/],
    ['0,1.5\n', { columns: ['a'] }, 1, /without a header/],
    ['c,x\nm/s,m\n1,0\n2,1\n', { layout: 'points' }, 1, /out of order/],
    ['only words\n', {}, 2, /without a row of numbers/],
    ['0,1.5\n1,2\n3,4\n', { layout: 'points' }, 2, /not evenly spaced/],
    ['0,0,1\n0,1,1\n1,0,1\n', { layout: 'points' }, 3, /do not fill/],
  ])('%j with %j is refused at line %i', async (contents, options, line, message) => {
    expect(await failureOf(() => readCsv(contents, options))).toMatchObject({
      code: 'invalid-file',
      line,
      message: expect.stringMatching(message),
    });
  });
});

it('what is written reads back, as points in any order and as an array', async () => {
  const solution = await solutionOn({ lower: [0, -1], upper: [1, 2], cells: [3, 2] }, { axes: ['x', 'y'] });
  const table = solution.sample([4, 7]);
  const [header, ...rows] = text(writeCsv(solution, { shape: [4, 7] }))
    .trim()
    .split('\n');
  expect(header).toBe('x,y,phi');
  expect(readCsv([header, ...rows.reverse()].join('\n'), { layout: 'points' })).toEqual(table);
  expect(readNpy(writeNpy(solution, { shape: [4, 7] }))).toEqual({
    shape: table.shape,
    values: table.values,
  });
  expect(readNpy(writeNpy(solution)).shape).toEqual([13, 9]);
});

it('any bytes are read or refused', async () => {
  const array = writeNpy(await solutionOn(box(2, 0, 1, 1)), { shape: [2, 3] });
  const attempt = (read) => {
    try {
      const { shape, values } = read();
      expect(shape.reduce((a, b) => a * b, 1)).toBe(values.length);
    } catch (error) {
      if (!(error instanceof HjdgError)) throw error;
    }
  };
  const pieces = fc.array(fc.constantFrom(...'0159,,;.."e- \t\n\n#x'), { maxLength: 30 });
  fc.assert(
    fc.property(
      fc.nat(80),
      fc.constantFrom(0, 32, 44, 48, 57, 255),
      fc.nat(200),
      pieces,
      fc.constantFrom('grid', 'points'),
      (at, byte, length, letters, layout) => {
        attempt(() => readNpy(array.with(at, byte).subarray(0, length)));
        attempt(() => readCsv(`${letters.join('')}\n`, { layout }));
      },
    ),
    { numRuns: 3000 },
  );
});

it('points outside the mesh are empty in CSV, and markup in a name stays text', async () => {
  const solution = await solutionOn(meshes.disk({ radius: 1, size: 0.5 }), { arrivalTime: true });
  expect(
    text(writeCsv(solution, { shape: [3, 3] }))
      .split('\n')
      .slice(0, 2),
  ).toEqual(['x,y,phi,arrival_time', expect.stringMatching(/\d,,$/)]);
  const files = new Map(writeVtkSeries(solution, 'a"<b>&'));
  expect(text(files.get('a"<b>&.pvd'))).toContain('file="a&#34;&#60;b&#62;&#38;-0.vtu"');
});

it.each([
  [(solution) => writeVtu(solution), 'unsupported', 'solution'],
  [(solution) => writeVtu(solution.slice({ x: 0 }), { pieces: 0 }), 'invalid-field', 'options.pieces'],
  [(solution) => writeVtkSeries(solution, '../up'), 'invalid-field', 'name'],
  [(solution) => writeNpz(solution, { size: 3 }), 'unknown-field', 'options.size'],
  [(solution) => writeNpy(solution, { shape: [1e3, 1e3, 1e3, 1e3] }), 'too-large', 'shape'],
  [(solution) => writeCsv(Promise.resolve(solution)), 'invalid-field', 'solution'],
  [(solution) => readNpy(writeNpz(solution, { shape: [2, 2, 2, 2] })), 'invalid-file', 'bytes'],
  [() => readCsv(new Uint8Array(6e7)), 'too-large', 'bytes'],
])('misuse %# is refused', async (misuse, code, field) => {
  const solution = await solutionOn(box(4, 0, 1, 1), { degree: 1 });
  expect(await failureOf(() => misuse(solution))).toMatchObject({ code, field });
});

it('a series cuts each cell into the pieces asked for', async () => {
  const mesh = { lower: [0, 0], upper: [1, 1], cells: [2, 3] };
  const solution = await solve({ mesh, hamiltonian: 'px', initial: 'x', times: [0.1, 0.2] });
  const counts = [...writeVtkSeries(solution, 'run', { pieces: 5 })]
    .filter(([name]) => name.endsWith('.vtu'))
    .map(([, bytes]) => new TextDecoder().decode(bytes).match(/NumberOfCells="(\d+)"/)[1]);
  expect(counts).toEqual(['150', '150']);
});
