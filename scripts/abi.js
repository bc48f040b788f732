// Turns what compile-kernels.js found into build/abi.js and its types: TypeScript's only view of the kernels.

const STORAGE = { f64: 'f64', f32: 'f32', v128: 'v128', bool: 'u8', u8: 'u8' };

/** What the targets agree on. One module's record or constant can then not be handed to the other's kernels. */
function common(interfaces, group) {
  const entries = interfaces.flatMap((own) => Object.entries(own[group]));
  const differs = ([name, value]) =>
    entries.some(([other, theirs]) => other === name && JSON.stringify(theirs) !== JSON.stringify(value));
  return Object.entries(Object.fromEntries(entries.filter((entry) => !differs(entry))));
}

/** Returns the text of the module and of its declarations. */
export function writeAbi(interfaces) {
  const [kernels, records, constants, enums] = ['kernels', 'records', 'constants', 'enums'].map((group) =>
    common(interfaces, group),
  );
  const typeOf = (type) => {
    if (records.some(([name]) => name === type)) return `AddressOf<'${type}'>`;
    return { bool: 'boolean', void: 'void' }[type] ?? 'number';
  };
  const [code, types] = [[], ["import type { AddressOf, Layout } from '../src/runtime/records.js';"]];
  const declare = (name, value, type) => {
    code.push(`export const ${name} = ${JSON.stringify(value)};`);
    types.push(`export declare const ${name}: ${type};`);
  };

  for (const [name, value] of constants) declare(name, value, 'number');
  for (const [name, members] of enums) declare(name, members, `Readonly<${JSON.stringify(members)}>`);
  for (const [name, { bytes, fields }] of records) {
    const places = fields.map(([field, offset, type]) => [field, [offset, STORAGE[type] ?? 'i32']]);
    const list = (isVector) => fields.filter(([, , type]) => (type === 'v128') === isVector);
    const scalars = list(false).map(([field, , type]) => `${field}: ${typeOf(type)};`);
    const vectors = list(true).map(([field]) => `'${field}'`);
    declare(
      `${name}Record`,
      { bytes, fields: Object.fromEntries(places) },
      `Layout<'${name}', { ${scalars.join(' ')} }, ${vectors.join(' | ') || 'never'}>`,
    );
  }

  types.push('export interface Kernels {');
  for (const [name, { parameters, result }] of kernels) {
    const list = parameters.map(([parameter, type]) => `${parameter}: ${typeOf(type)}`);
    // WebAssembly returns a bool as 0 or 1.
    types.push(`  ${name}: (${list.join(', ')}) => ${result === 'bool' ? '0 | 1' : typeOf(result)};`);
  }
  return [code, [...types, '}']].map((lines) => `${lines.join('\n')}\n`);
}
