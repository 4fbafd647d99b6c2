import type { Slice } from '../backend/backend';
import type { BuildContext } from '../program/build-context';
import type { Program } from '../program/program-reader';
import type { ProgramStates } from './program-states';

/** What the kinds of the analysis work with. Their inputs are nodes of the program's graph. */
export interface StepContext extends BuildContext {
  readonly program: Program;
  readonly states: ProgramStates;
  /** A hash of all the values that a module's decorators lead to. */
  evaluatedBy(node: number): string;
  sliceOf(nodes: readonly number[]): Slice;
}
