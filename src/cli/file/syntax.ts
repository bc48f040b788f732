import { Composer, type CST, Lexer, type ParsedNode, Parser, type YAMLError } from 'yaml';
import { FILE_LIMITS, MOVE_DATA } from '../limits.js';

/** A fault at an offset in a file's text. */
export class TextError extends Error {
  constructor(
    readonly offset: number,
    message: string,
  ) {
    super(message);
  }
}

const QUOTE_IT = 'Put a formula that holds ": " in quotes, and give each field a line of its own.';

const REMEDIES: Readonly<Partial<Record<YAMLError['code'], string>>> = {
  BLOCK_AS_IMPLICIT_KEY: `a value holds ": ", or a line is indented too far. ${QUOTE_IT}`,
  MULTILINE_IMPLICIT_KEY:
    'a line is not of the form "field: value". Check its colon, the space after that, and its indent.',
  BLOCK_IN_FLOW: 'a comma or a closing bracket is missing, or a formula that holds ": " is not in quotes.',
  TAB_AS_INDENT: 'YAML does not allow tabs as indentation. Indent with spaces.',
  TAG_RESOLVE_FAILED:
    'a problem file holds plain data, without tags. Remove the tag; from Python, save with yaml.safe_dump.',
  BAD_DQ_ESCAPE: 'a backslash in double quotes begins an escape. Write paths with /.',
};

/** Editors let JSON have comments. Spaces in their place keep every offset. YAML stays as it is. */
function blankComments(text: string): string {
  const marks = /"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?|#.*|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
  const blanked = text.replace(marks, (found) => (found[0] === '/' ? found.replace(/./g, ' ') : found));
  return blanked.trimStart().startsWith('{') ? blanked : text;
}

/** One token at a time, so that a file is refused as soon as it is too long, too deep or plainly not YAML. */
function* tokensOf(text: string): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (++count > FILE_LIMITS.tokens)
      throw new TextError(parser.offset, `the file has more than ${FILE_LIMITS.tokens} tokens. ${MOVE_DATA}`);
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === 'error') return yield* parser.end();
    }
    if (parser.stack.length > FILE_LIMITS.nesting + 2)
      throw new TextError(
        parser.offset,
        `nesting passes ${FILE_LIMITS.nesting} levels. Close the brackets above.`,
      );
  }
  yield* parser.end();
}

/** JSON is read as the part of YAML 1.2 that it is, so both have the same positions and messages. */
export function parseText(text: string): ParsedNode | undefined {
  const source = blankComments(text);
  // In YAML 1.1's own schema, the axis y would be true. The check for doubled keys takes quadratic time.
  const composer = new Composer({ schema: 'core', uniqueKeys: false, resolveKnownTags: false });
  let root: ParsedNode | undefined;
  for (const { errors, warnings, contents } of composer.compose(tokensOf(source), true, source.length)) {
    const fault = errors.at(0) ?? warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
    if (fault)
      throw new TextError(
        fault.pos[0],
        REMEDIES[fault.code] ??
          `${fault.message.slice(0, 200)}. Check the brackets, commas, quotes and indents here.`,
      );
    if (!contents || contents.range[0] === contents.range[1]) continue;
    if (root) throw new TextError(contents.range[0], 'a second document begins. Keep one problem in a file.');
    root = contents;
  }
  return root;
}
