import { diagnostics } from './diagnostics';
import { evaluation } from './evaluation';
import { libraries } from './libraries';
import { ngModules } from './ng-modules';
import { options } from './options';
import { resolution } from './resolution';
import { templates } from './templates';
import { typescript } from './typescript';

export interface Step {
  write?: Record<string, string>;
  remove?: string[];
  /** These three stay in force for the later steps. */
  options?: object;
  angularOptions?: object;
  files?: string[];
  /** Exactly the modules that are compiled. */
  compiles?: string[];
  /** A part of a module's reason. */
  because?: Record<string, string>;
  /** A code among the diagnostics, or 'anything'. Without it, the build must succeed. */
  reports?: string;
  /** The program is one that is built whole. */
  uncached?: boolean;
}

/** Edits, each followed by a build that must equal a clean one. */
export interface Story {
  name: string;
  steps: Step[];
}

export const STORIES_BY_TOPIC = {
  templates,
  ngModules,
  libraries,
  evaluation,
  typescript,
  resolution,
  diagnostics,
  options,
};

export const STORIES: Story[] = Object.values(STORIES_BY_TOPIC).flat();
