/**
 * The only code that imports TypeScript or Angular's compiler. The Node and browser entry points
 * load it on a build's first miss. Not for users: it can change in any release.
 *
 * @packageDocumentation
 */

export { Compiler } from './compiler';
export { type Packages, readTypings } from './read-typings';
export type { CliTools, Toolchain } from './toolchain';
