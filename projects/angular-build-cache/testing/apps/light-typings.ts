import { STRICT } from '../reference/clean-build';
import { LIGHT_RXJS } from './light-rxjs';

/** Strict options with small stand-ins for RxJS and the DOM, whose typings double the cost of a build. */
export const LIGHT = {
  tsconfig: {
    ...STRICT,
    compilerOptions: {
      ...STRICT.compilerOptions,
      paths: LIGHT_RXJS.paths,
      lib: ['es2020'],
      libReplacement: false,
      types: ['light-dom'],
    },
  },
  sources: {
    ...LIGHT_RXJS.sources,
    'node_modules/light-dom/index.d.ts': `interface Event { type: string }
interface HTMLElement { addEventListener(type: string, listener: (event: Event) => unknown): void }
declare function alert(message: unknown): void;
declare const document: { createElement(tag: string): HTMLElement };`,
  },
};
