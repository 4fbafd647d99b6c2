import type { BuildDiagnostic, BuildResult } from 'angular-build-cache/internal';
import * as v from 'valibot';
import { hashOf } from '../../store/codec';
import { Note, type NoteStore } from '../notes';
import type { Answers, TrackedDisk } from './tracked-disk';
import type { Holdings, TrackedStore } from './tracked-store';

interface Remembered {
  /** A fingerprint of all that the build depended on, but for files. */
  setting: string;
  answers: Answers;
  holdings: Holdings;
  diagnostics: BuildDiagnostic[];
  modules: string[];
}

/**
 * The short cut for a project in which nothing has changed. A build is a function of its setting
 * and of the disk's answers, so where both are as last time, so is the result, without planning.
 */
export class LastBuild {
  private readonly note: Note<Remembered>;

  constructor(
    notes: NoteStore,
    name: string,
    private readonly disk: TrackedDisk,
    private readonly store: TrackedStore,
  ) {
    // The setting names the code that wrote the note, and with that the shape of the rest.
    const schema = v.custom<Remembered>((value) => typeof value === 'object' && value !== null);
    this.note = new Note(notes, `last build ${name}`, schema);
  }

  /** What planning would give, but for the outputs; `undefined` if anything may have changed. */
  async recall(setting: unknown, maxFileBytes: number): Promise<BuildResult | undefined> {
    const last = await this.note.read();
    if (last?.setting !== hashOf(JSON.stringify(setting))) return undefined;
    try {
      const holds =
        this.disk.gives(last.answers, maxFileBytes) &&
        // Bytes that are not UTF-8 have the hash of the text that they are read as.
        this.disk.malformedFiles().length === 0 &&
        // Records that are lost or damaged must be made again, for the builds to come.
        (await this.store.has(last.holdings));
      if (!holds) return undefined;
    } catch {
      // The build meets the same fault, and reports it.
      return undefined;
    }
    return {
      ok: true,
      outputs: {},
      diagnostics: last.diagnostics,
      compiled: [],
      reused: last.modules,
      reasons: {},
      checked: [],
      checkReasons: {},
    };
  }

  /**
   * Call it once the records are written.
   *
   * @param modules - All of the build, compiled or reused, in the program's order.
   */
  async remember(
    setting: unknown,
    { ok, diagnostics }: BuildResult,
    modules: string[],
  ): Promise<void> {
    if (!ok || this.disk.malformedFiles().length > 0) return;
    await this.note.write({
      setting: hashOf(JSON.stringify(setting)),
      answers: this.disk.answers(),
      holdings: this.store.holdings(),
      diagnostics,
      modules,
    });
  }
}
