import { isRecord } from '../../base/checks/guards.js';
import { describe } from '../../base/errors.js';
import { decodeText, FENCE } from '../../io/bytes.js';
import { EXIT, Failure } from '../failure.js';
import { parseText, TextError } from './syntax.js';
import { type Place, Tree } from './tree.js';

/** A JSON or YAML file as plain data. */
export interface Document {
  data: Record<string, unknown>;
  /** `file:line:column` of a field, or of the nearest one around it that the file has. */
  placeOf(field: string, formulaColumn?: number): string;
}

/** Undoes what editors, joined files and copying from web pages add. Lines keep their numbers. */
const tidy = (text: string): string =>
  text
    .replace(/\r\n?/g, '\n')
    .replace(/[\u00a0\u2007\u202f]/g, ' ')
    .replace(/[\ufeff\u200b]/g, '')
    .replaceAll('\x1a', '')
    .replace(new RegExp(FENCE, 'gm'), '');

export function readDocument(name: string, bytes: Uint8Array): Document {
  const text = tidy(decodeText(bytes));
  const position = (offset: number): string => {
    const lines = text.slice(0, offset).split('\n');
    return `${name}:${lines.length}:${lines[lines.length - 1].length + 1}`;
  };

  try {
    if (text.includes('\0'))
      throw new TextError(
        0,
        'this is not text. Give a JSON or YAML file; for a checkpoint, use hjdg export.',
      );
    const curly = /(?<=(?:^|[:,[{-]) {0,80})[“”„‘’]/m.exec(
      text.replace(/"[^"\n]*"|'[^'\n]*'|#.*/g, (found) => '_'.repeat(found.length)),
    );
    if (curly) throw new TextError(curly.index, `${curly[0]} is a curly quote. Use " or '.`);
    const root = parseText(text);
    if (!root) throw new TextError(0, 'the file is empty. For a problem to start from, run hjdg examples.');
    const { data, places } = new Tree(text, root);
    if (!isRecord(data))
      throw new TextError(
        root.range[0],
        `expected fields, as in "time: 1", but got ${describe(data)}. For a problem to start from, run hjdg examples.`,
      );
    return {
      data,
      placeOf(field, formulaColumn) {
        let known = field;
        while (!places.has(known))
          known = known.slice(0, Math.max(0, known.lastIndexOf('.'), known.lastIndexOf('[')));
        const { start, formula } = places.get(known) as Place;
        return position(
          known === field && formula !== undefined && formulaColumn ? formula + formulaColumn - 1 : start,
        );
      },
    };
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    throw new Failure(EXIT.input, `${position(error.offset)}: ${error.message}`, error);
  }
}
