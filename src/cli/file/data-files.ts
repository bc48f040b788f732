import { isAbsolute, join } from 'node:path';
import { HjdgError } from '../../index.js';
import { readBytes } from '../disk.js';
import { EXIT, Failure, reasonOf } from '../failure.js';
import { FILE_LIMITS } from '../limits.js';

/** The meshes and tables that a problem file names, relative to its folder. */
export class DataFiles {
  /** Those read so far. */
  readonly paths: string[] = [];

  constructor(
    private readonly folder: string,
    readonly warn: (message: string) => void,
  ) {}

  /** Backslashes part folders everywhere, so that a file written on Windows travels. */
  pathOf(name: string): string {
    const path = name.replaceAll('\\', '/');
    return isAbsolute(path) ? path : join(this.folder, path);
  }

  /** A fault in the file's contents is placed in that file, and any other at the field that names it. */
  read<Data>(
    name: string,
    field: string,
    decode: (bytes: Uint8Array) => Data,
    limit: number = FILE_LIMITS.dataBytes,
  ): Data {
    const path = this.pathOf(name);
    let bytes;
    try {
      bytes = readBytes(path, limit, 'Use coarser data, or for a table .npy.');
    } catch (error) {
      throw error instanceof Failure ? new HjdgError('invalid-file', error.message, { field }) : error;
    }
    this.paths.push(path);
    try {
      return decode(bytes);
    } catch (error) {
      if (!(error instanceof HjdgError)) throw error;
      throw new Failure(
        EXIT.input,
        `${path}${error.line ? `:${error.line}` : ''}: ${field}: ${reasonOf(error).replace(/^on line \d+, /, '')}`,
        error,
      );
    }
  }
}
