import type { FlatMesh } from '../../index.js';
import { bytesOf, type Contents as FileContents } from '../bytes.js';
import { checkOptions } from '../options.js';
import { assembleMesh } from './assemble.js';
import { Contents } from './contents.js';
import { Cursor } from './cursor.js';
import { SECTIONS_OF_2, SECTIONS_OF_4 } from './sections.js';

/** Reads the inside of $MeshFormat. */
function readFormat(cursor: Cursor): { version: number; isBinary: boolean } {
  const version = cursor.double();
  if (version !== 4.1 && Math.floor(version) !== 2)
    throw cursor.error(
      `format ${version} cannot be read. Convert the file: gmsh old.msh -save -format msh41 -o new.msh`,
      cursor.start,
      'unsupported',
    );
  const [type, dataSize] = [cursor.int(), cursor.int()];
  if (type !== 0 && type !== 1) throw cursor.unexpected('the file type 0 or 1', String(type));
  if (type === 0) return { version, isBinary: false };
  if (dataSize !== 8 && (dataSize !== 4 || version < 4))
    throw cursor.unexpected('a data size of 8, or in format 4.1 of 4', String(dataSize));
  cursor.restOfLine();
  Object.assign(cursor, { isBinary: true, hasLines: false, sizeBytes: dataSize });
  const one = cursor.int();
  if (one !== 1 && one !== 1 << 24)
    throw cursor.unexpected('the number 1, which shows the order of bytes', String(one));
  cursor.isLittleEndian = one === 1;
  return { version, isBinary: true };
}

/** Reads a mesh in Gmsh's format 2.2 or 4.1, text or binary. Warnings go to the console unless `onWarning` takes them. */
export function readGmsh(
  bytes: FileContents,
  options: { onWarning?: (message: string) => void } = {},
): FlatMesh {
  checkOptions(options, { onWarning: ['a function', (value) => typeof value === 'function'] });
  const { onWarning = (message: string) => console.warn(`hjdg: ${message}`) } = options;
  const cursor = new Cursor(bytesOf(bytes));
  const contents = new Contents();
  let format: ReturnType<typeof readFormat> | undefined;
  do {
    const header = cursor.line();
    const name = header.slice(1);
    if (!/^\$\w+$/.test(header) || (!format && ['Nodes', 'Elements', 'NOD'].includes(name)))
      throw cursor.unexpected(
        format ? 'a section, such as $Nodes' : "$MeshFormat, which begins Gmsh's formats 2.2 and 4.1",
        header,
      );
    const section = format && (format.version < 4 ? SECTIONS_OF_2 : SECTIONS_OF_4).get(name);
    if (name === 'MeshFormat') format = readFormat(cursor);
    else if (format && section) section(cursor, contents, format.isBinary);
    else cursor.skipTo(`$End${name}`);
    if (format?.version === 4.1) contents.entities ??= new Map();
    cursor.isBinary = false;
    const footer = cursor.line();
    if (footer !== `$End${name}`) throw cursor.unexpected(`$End${name}`, footer);
  } while (!cursor.isAtEnd);
  return assembleMesh(contents, cursor, onWarning);
}
