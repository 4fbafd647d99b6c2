import { diagnostics } from './diagnostics';
import { evaluation } from './evaluation';
import { libraries } from './libraries';
import { ngModules } from './ng-modules';
import { options } from './options';
import { resolution } from './resolution';
import type { Story } from './story';
import { templates } from './templates';
import { typescript } from './typescript';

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
