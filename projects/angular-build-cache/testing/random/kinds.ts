import type { AppMaker } from './app';
import { componentApp } from './components/app';
import { flowApp } from './flows/app';

export interface AppKind {
  makeApp: AppMaker;
  /** How many edits may lead from the plainest app to the first of a run. */
  startEdits: number;
}

export const APP_KINDS = {
  components: { makeApp: componentApp, startEdits: 150 },
  flows: { makeApp: flowApp, startEdits: 2 },
} satisfies Record<string, AppKind>;
