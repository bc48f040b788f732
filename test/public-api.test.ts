import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, it } from 'vitest';

const printer = ts.createPrinter({ removeComments: true });

// A change here is a promise to users. Accept a meant one with `npx vitest run -u public-api`.
it.each(['index', 'io', 'meshes', 'plot', 'mpi'])(
  'the declarations of %s are the committed ones',
  async (entry) => {
    const source = ts.createSourceFile(
      entry,
      readFileSync(`dist/${entry}.d.ts`, 'utf8'),
      ts.ScriptTarget.Latest,
    );
    await expect(printer.printFile(source)).toMatchFileSnapshot(`fixtures/api/${entry}.txt`);
  },
);
