import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** A file of this package. The package names itself, which works from the source and from the bundle alike. */
export const packagePath = (...parts: string[]): string =>
  join(dirname(createRequire(import.meta.url).resolve('hjdg/package.json')), ...parts);
