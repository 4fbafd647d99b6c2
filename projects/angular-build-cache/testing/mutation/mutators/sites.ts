import ts from 'typescript';
import { nameOf } from '../syntax';
import type { TextEdit } from '../text-edits';
import type { Site } from './mutator';

/** One site for each node, named after the declaration that it is in. */
export const sitesAt = <T extends ts.Node>(
  nodes: readonly T[],
  edit: (node: T) => TextEdit[],
): Site[] =>
  nodes.map((node) => {
    const declaration = ts.findAncestor(node, isNamedForOthers);
    return { name: declaration && nameOf(declaration), edits: () => edit(node) };
  });

const isNamedForOthers = (node: ts.Node): boolean =>
  !!nameOf(node) && !ts.isParameter(node) && !ts.isPropertyAssignment(node);
