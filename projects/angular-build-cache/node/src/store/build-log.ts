import { type Hits, parseJson, type RecordUse } from 'angular-build-cache/internal';
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';

export const LOG_NAME = 'builds.jsonl';
/** Of an id or a key. Two that begin alike only keep a record that could have gone. */
const MARK_LENGTH = 8;
const MAX_RUNS = 500;
/** The log is compacted each time that it has grown by so much. */
const GROWTH_BYTES = 1024 * 1024;

/** One build, as `stats` shows it. */
export interface LoggedBuild {
  readonly project: string;
  readonly configuration: string;
  readonly ok: boolean;
  readonly milliseconds: number;
  readonly compiled: number;
  readonly reused: number;
}

/** All that one process has logged. */
export interface Run {
  readonly id: string;
  /** When it last did. */
  at: number;
  /** Of the records that no later run has used. */
  readonly marks: Set<string>;
  readonly hits: Hits;
  readonly builds: LoggedBuild[];
}

interface Line {
  readonly run: string;
  readonly at: number;
  /** One after another, with nothing between them. */
  readonly marks?: string;
  readonly hits?: Hits;
  readonly builds?: LoggedBuild[];
}

const lineSchema = (): v.GenericSchema<unknown, Line> =>
  v.object({
    run: v.string(),
    at: v.pipe(v.number(), v.minValue(0), v.maxValue(8e15)),
    marks: v.optional(v.string()),
    hits: v.optional(v.object({ local: v.number(), remote: v.number() })),
    builds: v.optional(
      v.array(
        v.object({
          ...{ project: v.string(), configuration: v.string(), ok: v.boolean() },
          ...{ milliseconds: v.number(), compiled: v.number(), reused: v.number() },
        }),
      ),
    ),
  });

export const markOf = (name: string): string => name.slice(0, MARK_LENGTH);

/**
 * What the builds in a cache folder have used and done, for `prune` and `stats`. Each entry is a
 * line that is added in one write, so builds at the same time need no lock. No build depends on it.
 */
export class BuildLog {
  readonly path: string;
  /** The same in all threads of a process. */
  private readonly run = `${process.pid}-${Math.round(performance.timeOrigin)}`;
  private readonly logged = new Set<string>();

  constructor(
    private readonly directory: string,
    readonly maxBytes: number,
  ) {
    this.path = join(directory, LOG_NAME);
  }

  /** It takes up room in the folder, or is about to. */
  get isKept(): boolean {
    return this.logged.size > 0 || fs.existsSync(this.path);
  }

  addUse({ names, hits }: RecordUse): void {
    const marks = [...names].map(markOf).filter((it) => it.length === MARK_LENGTH);
    const added = marks.filter((it) => !this.logged.has(it) && this.logged.add(it));
    // A server uses most records again for each edit, which is no news.
    const isFirstUse = added.length * 2 > marks.length;
    if (added.length > 0) this.append({ marks: added.join(''), ...(isFirstUse && { hits }) });
  }

  addBuild(build: LoggedBuild): void {
    this.append({ builds: [build] });
  }

  /** The latest first. A line that is damaged is left out. */
  read(): Run[] {
    const text = fs.statSync(this.path, { throwIfNoEntry: false })?.isFile()
      ? fs.readFileSync(this.path, 'utf8')
      : '';
    const schema = lineSchema();
    const runs = new Map<string, Run>();
    const seen = new Set<string>();
    for (const json of text.split('\n').reverse()) {
      const line = parseJson(schema, json);
      if (!line) continue;
      const { run: id, at, marks = '', hits, builds = [] } = line;
      if (!runs.has(id))
        runs.set(id, { id, at, marks: new Set(), hits: { local: 0, remote: 0 }, builds: [] });
      const run = runs.get(id)!;
      run.builds.unshift(...builds);
      run.hits.local += hits?.local ?? 0;
      run.hits.remote += hits?.remote ?? 0;
      for (let from = 0; from < marks.length; from += MARK_LENGTH)
        run.marks.add(marks.slice(from, from + MARK_LENGTH));
    }
    for (const { marks } of runs.values())
      for (const mark of marks) if (seen.size === seen.add(mark).size) marks.delete(mark);
    return [...runs.values()];
  }

  private append(entry: Omit<Line, 'run' | 'at'>): void {
    const line = `${JSON.stringify({ run: this.run, at: Date.now(), ...entry })}\n`;
    try {
      fs.mkdirSync(this.directory, { recursive: true });
      // A folder that was restored from elsewhere may have a link in its place.
      if (fs.lstatSync(this.path, { throwIfNoEntry: false })?.isFile() === false) return;
      fs.appendFileSync(this.path, line);
      const { size } = fs.statSync(this.path);
      if (size > this.maxBytes || size % GROWTH_BYTES < line.length) this.compact();
    } catch {
      // The store says what is wrong with the folder, if it has anything to write.
    }
  }

  /** Leaves one line for each of the latest runs, with room for more. */
  private compact(): void {
    const lines: string[] = [];
    let room = this.maxBytes * 0.75;
    for (const { id, marks, ...rest } of this.read().slice(0, MAX_RUNS)) {
      const line = `${JSON.stringify({ run: id, marks: [...marks].join(''), ...rest })}\n`;
      if ((room -= Buffer.byteLength(line)) < 0) break;
      lines.unshift(line);
    }
    const temporary = `${this.path}.${randomUUID()}.tmp`;
    try {
      fs.writeFileSync(temporary, lines.join(''));
      fs.renameSync(temporary, this.path);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  }
}
