import { HjdgError, type InputSet, solve } from 'hjdg';
import { FormError, plainMessage } from './fault.js';

type Parameters = Record<string, number>;

/** Part of a control's text, `start` characters in. */
interface Piece {
  control: string;
  text: string;
  start: number;
}

export const whole = (control: string, text: string): Piece => ({ control, text, start: 0 });

const mistake = ({ control, text, start }: Piece, message: string): FormError =>
  new FormError(control, message, start + Math.max(text.search(/\S/), 0) + 1);

/** Cuts at any of the separators, except within brackets. */
function split({ control, text, start }: Piece, separators: string): Piece[] {
  const pieces: Piece[] = [];
  let [depth, from] = [0, 0];
  for (let at = 0; at <= text.length; at++) {
    if (at === text.length || (separators.includes(text[at]) && depth <= 0)) {
      pieces.push({ control, text: text.slice(from, at), start: start + from });
      from = at + 1;
    } else depth += Number(text[at] === '(') - Number(text[at] === ')');
  }
  return pieces;
}

const statements = (piece: Piece): Piece[] => split(piece, ';\n').filter(({ text }) => text.trim());

/** The groups of a pattern that has the flag `d`. */
function match(pattern: RegExp, { control, text, start }: Piece): Piece[] | undefined {
  return pattern
    .exec(text)
    ?.indices?.slice(1)
    .map(([from, to] = [0, 0]) => ({ control, text: text.slice(from, to), start: start + from }));
}

/** A number, or a formula such as 2*pi. The library reads formulas only as fields, so this one is made a field. */
export async function readNumber(piece: Piece, parameters: Parameters): Promise<number> {
  const { control, text, start } = piece;
  if (!text.trim()) throw mistake(piece, 'A number is missing.');
  if (Number.isFinite(Number(text))) return Number(text);
  const variable = /\b(t|x1)\b/.exec(text);
  if (variable) throw new FormError(control, 'This must be a constant.', start + variable.index + 1);
  try {
    const mesh = { lower: [-1], upper: [1], cells: [1] };
    // The padding makes the message's column count from the start of the control.
    const initial = ' '.repeat(start) + text;
    const field = await solve({
      mesh,
      axes: ['x1'],
      hamiltonian: '0',
      initial,
      parameters,
      time: 0,
      degree: 2,
    });
    return field.value([0]);
  } catch (error) {
    if (!(error instanceof HjdgError) || error.field !== 'initial') throw error;
    throw error.column
      ? new FormError(control, plainMessage(error), error.column)
      : mistake(piece, 'This is not a finite number.');
  }
}

/** `a = 1; b = 2 * a` */
export async function readParameters(text: string): Promise<Parameters> {
  let parameters: Parameters = {};
  for (const statement of statements(whole('parameters', text))) {
    const [name, value] = match(/^([^=]*)=(.*)$/ds, statement) ?? [];
    if (!name) throw mistake(statement, 'Write each as name = value, with ; between them.');
    parameters = { ...parameters, [name.text.trim()]: await readNumber(value, parameters) };
  }
  return parameters;
}

/** `a in [-1, 1]; |ux, uy| <= 1; gear in {1, 2}` */
export async function readInputSets(piece: Piece, parameters: Parameters): Promise<Record<string, InputSet>> {
  const numbers = (list: Piece): Promise<number[]> =>
    Promise.all(split(list, ',').map((item) => readNumber(item, parameters)));
  const sets = new Map<string, InputSet>();
  for (const statement of statements(piece)) {
    const range = match(/^\s*(\S+)\s+in\s*\[(.*)\]\s*$/ds, statement);
    const finite = match(/^\s*(\S+)\s+in\s*\{(.*)\}\s*$/ds, statement);
    const ball = match(/^\s*\|([^|]*)\|\s*(?:<=|≤)(.*)$/ds, statement);
    const [names, content] = range ?? finite ?? ball ?? [];
    if (!names)
      throw mistake(statement, 'Write u in [-1, 1], or u in {1, 2}, or |ux, uy| <= 1, with ; between.');
    if (sets.has(names.text)) throw mistake(names, 'This input already has a set.');
    if (ball) sets.set(names.text, { radius: await readNumber(content, parameters) });
    else sets.set(names.text, range ? await numbers(content) : { values: await numbers(content) });
  }
  return Object.fromEntries(sets);
}
