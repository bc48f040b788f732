import { HjdgError } from '../index.js';

/** For each option, what it should be and a test of that. */
type Rules = Record<string, [expected: string, holds: (value: unknown) => boolean]>;

export function checkOptions(options: unknown, rules: Rules): void {
  const known = Object.keys(rules).join(', ');
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new HjdgError('invalid-field', `expected { ${known} }, or nothing.`, { field: 'options' });
  for (const [name, value] of Object.entries(options)) {
    const field = `options.${name}`;
    if (!Object.hasOwn(rules, name))
      throw new HjdgError('unknown-field', `there is no such option. Use ${known}.`, { field });
    if (value !== undefined && !rules[name][1](value))
      throw new HjdgError('invalid-field', `expected ${rules[name][0]}.`, { field });
  }
}

export const oneOf = (...choices: string[]): Rules[string] => [
  `one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`,
  (value) => choices.includes(value as string),
];
