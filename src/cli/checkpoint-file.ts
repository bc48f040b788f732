import { existsSync, renameSync, statSync } from 'node:fs';
import type { Problem, Ranks } from '../index.js';
import { readCheckpoint, removeCheckpoint, together, writeCheckpoint } from './checkpoint-parts.js';
import { removeDrafts, systemReason, unwritable } from './disk.js';
import { Failure } from './failure.js';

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
    private readonly ranks: Ranks,
    private readonly warn: (message: string) => void,
  ) {}

  /** The bytes to go on from, if the run is to `resume` and there are any. */
  open(resume: boolean): Problem['resume'] {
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
    const isDue = performance.now() - this.savedAt >= 900 * this.seconds;
    if (this.isNamed || this.ranks.largest(Float64Array.of(Number(isDue)))[0]) this.save();
  }

  /** Whether the file now holds the latest checkpoint. A full disk does not stop the run. */
  save(): boolean {
    if (!this.unsaved) return this.isOurs;
    try {
      together(this.ranks, this.path, () => {
        if (!this.isOurs && this.ranks.rank === 0) this.setEarlierAside();
      });
      writeCheckpoint(this.path, this.unsaved, this.ranks);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.warn(error.message);
      return false;
    }
    [this.unsaved, this.savedAt] = [undefined, performance.now()];
    return (this.isOurs = true);
  }

  discard(): void {
    if (this.isOurs && this.ranks.rank === 0) removeCheckpoint(this.path);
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
