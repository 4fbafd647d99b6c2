import type { SourceModule } from 'angular-build-cache';
import * as v from 'valibot';

const KEY = 'angular-build-cache playground';

interface Saved<T> {
  /** `undefined` if nothing was saved, if it is damaged, or if storage is forbidden. */
  load(): T | undefined;
  /** Returns whether the browser took it. */
  save(value: T): boolean;
}

/** @param area - A name, as even reading the property throws where storage is forbidden. */
function saved<T>(
  area: 'localStorage' | 'sessionStorage',
  key: string,
  schema: v.GenericSchema<T>,
): Saved<T> {
  return {
    load() {
      try {
        return v.parse(schema, JSON.parse(window[area].getItem(key) ?? 'null'));
      } catch {
        return undefined;
      }
    },
    save(value) {
      try {
        // Through the schema, which leaves out what has a meaning only until the page goes.
        window[area].setItem(key, JSON.stringify(v.parse(schema, value)));
        return true;
      } catch {
        return false;
      }
    },
  };
}

type Files = readonly SourceModule[];

/** A change that took work away, and can be undone. */
export interface Removal {
  readonly message: string;
  readonly before: Files;
  readonly after: Files;
}

const files = v.array(v.object({ path: v.string(), source: v.string() }));

/** All tabs share the files. */
export const savedFiles = saved<Files>('localStorage', KEY, v.pipe(files, v.nonEmpty()));

/** Each tab has its own of these. */
export const savedOpenPath = saved('sessionStorage', `${KEY}: open file`, v.string());
export const savedRemovals = saved<readonly Removal[]>(
  'sessionStorage',
  `${KEY}: removals`,
  v.array(v.object({ message: v.string(), before: files, after: files })),
);
