import { existsSync, renameSync, rmSync, statSync } from 'node:fs';
import { readBytes, removeDrafts, systemReason, unwritable, writeAtomically } from './disk.js';
import { Failure } from './failure.js';
import { FILE_LIMITS } from './limits.js';

export const readCheckpoint = (path: string): Uint8Array =>
  readBytes(path, FILE_LIMITS.dataBytes, 'Open it from JavaScript, with loadCheckpoint.');

/**
 * Where a run's checkpoints go. A file that the user named gets every one and stays. The default one is only a
 * safeguard: a short run never writes it, and a run that delivers its outputs removes it.
 */
export class CheckpointFile {
  /** The latest checkpoint, while the disk lacks it. */
  private unsaved?: Uint8Array;
  private savedAt = performance.now();
  /** Whether the file holds a state of this run. */
  private isOurs = false;

  constructor(
    readonly path: string,
    readonly isNamed: boolean,
    readonly seconds: number,
    private readonly warn: (message: string) => void,
  ) {}

  /** The bytes to go on from, if the run is to `resume` and there are any. */
  open(resume: boolean): Uint8Array | undefined {
    const exists = existsSync(this.path);
    if (resume && !exists)
      this.warn(`there is no checkpoint ${this.path}, so the run starts from the beginning.`);
    if (!resume && exists) this.warn(`starting afresh. To go on from ${this.path}, add --resume.`);
    if (resume) removeDrafts(this.path);
    this.isOurs = resume && exists;
    return this.isOurs ? readCheckpoint(this.path) : undefined;
  }

  receive(bytes: Uint8Array): void {
    this.unsaved = bytes;
    // The library's clock and this one start a little apart.
    if (this.isNamed || performance.now() - this.savedAt >= 900 * this.seconds) this.save();
  }

  /** Whether the file now holds the latest checkpoint. A full disk does not stop the run. */
  save(): boolean {
    if (!this.unsaved) return this.isOurs;
    try {
      if (!this.isOurs) this.setEarlierAside();
      writeAtomically(this.path, this.unsaved);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.warn(error.message);
      return false;
    }
    [this.unsaved, this.savedAt] = [undefined, performance.now()];
    return (this.isOurs = true);
  }

  discard(): void {
    if (this.isOurs) rmSync(this.path, { force: true });
  }

  /** Someone who forgot --resume will press Ctrl-C, and that must not cost them the earlier run. */
  private setEarlierAside(): void {
    const aside = `${this.path}.previous`;
    try {
      if (!statSync(this.path, { throwIfNoEntry: false })?.isFile()) return;
      renameSync(this.path, aside);
    } catch (error) {
      throw unwritable(aside, systemReason(error));
    }
    this.warn(`the earlier ${this.path} is now ${aside}.`);
  }
}
