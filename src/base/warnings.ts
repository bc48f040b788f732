import type { Archive } from './archive.js';
import type { Warning } from './types/solution.js';
import { Wording } from './wording.js';

/** The doubts about one call's answer. The first of each code about each field is kept. */
export class Warnings {
  /** Replaced and never changed, so that a solution can keep it. */
  list: readonly Warning[] = [];

  wording = new Wording();

  has(code: Warning['code'], field: string): boolean {
    return this.list.some((own) => own.code === code && own.message.startsWith(`${field}: `));
  }

  /** `message` gives the cause and the remedy. */
  add(code: Warning['code'], stated: string, text: string): void {
    const [field, message] = this.wording.restate(stated, text);
    if (!this.has(code, field)) this.list = [...this.list, { code, message: `${field}: ${message}` }];
  }

  serialize(archive: Archive): void {
    const stored = archive.optional('warnings', this.list) ?? [];
    const isNew = ({ message }: Warning): boolean => !stored.some((other) => other.message === message);
    if (archive.isLoading) this.list = [...stored, ...this.list.filter(isNew)];
  }
}
