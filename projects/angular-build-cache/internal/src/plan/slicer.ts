import type { Slice } from '../backend';
import { type Edges, reach } from './graph';
import type { Program } from './program-reader';

/** Cuts out the part of a program that some of its modules need. */
export function sliceFor(program: Program, targets: readonly number[], declarers: Edges): Slice {
  const { graph, files, sourceRoot } = program;
  // Any file may use a global declaration, and Angular may evaluate a global constant.
  const globals = [...files.keys()].filter((node) => files[node].outline.global);
  // A component never imports its NgModule, so the slice follows that edge backwards.
  const analysed = reach([...targets, ...globals], graph.eagerImports, declarers);
  const included = reach([...analysed, ...graph.automatic], graph.imports);
  const pathsOf = (nodes: Iterable<number>): string[] => [...nodes].map((node) => files[node].path);
  return {
    targets: pathsOf(targets),
    entries: graph.entriesOf(included),
    analysed: pathsOf([...analysed].filter((node) => files[node].isCode)),
    sourceRoot,
  };
}
