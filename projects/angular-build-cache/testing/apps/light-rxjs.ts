/**
 * All that Angular's typings take from RxJS, for projects that use none of it themselves. Its own
 * 200 files would be a third of the cost of each small build.
 */
export const LIGHT_RXJS = {
  paths: { rxjs: ['./node_modules/light-rxjs/index.d.ts'] },
  sources: {
    'node_modules/light-rxjs/index.d.ts': `export class Subscription {}
export class Observable<T> { subscribe(next: (value: T) => void): Subscription }
export class Subject<T> extends Observable<T> {}`,
  },
};
