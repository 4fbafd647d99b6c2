import { isDeepStrictEqual } from 'node:util';
import type { App } from './app';

/** Prints what each step changes, from which a failure can be turned into a story. */
export function stepPrinter(): (index: number, app: App) => void {
  let last: App | undefined;
  return (index, app) => {
    const before = index === 0 ? undefined : last;
    last = app;
    console.log(`===== step ${index}`);
    for (const key of ['tsconfig', 'links'] as const) {
      if (!isDeepStrictEqual(app[key], before?.[key])) console.log(key, JSON.stringify(app[key]));
    }
    for (const path of Object.keys({ ...before?.sources, ...app.sources })) {
      const text = app.sources[path];
      if (text !== before?.sources[path]) console.log(`--- ${path}\n${text ?? '(removed)'}`);
    }
  };
}
