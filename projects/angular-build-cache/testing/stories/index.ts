import { angularCli } from './angular-cli';
import { angularSignatures } from './angular-signatures';
import { boundInputs } from './bound-inputs';
import { checkedComponents } from './checked-components';
import { checkedDeclarations } from './checked-declarations';
import { copiedSyntax } from './copied-syntax';
import { declarationFiles } from './declaration-files';
import { diagnostics } from './diagnostics';
import { evaluation } from './evaluation';
import { failedAnalysis } from './failed-analysis';
import { hiddenBodies } from './hidden-bodies';
import { inferredTypes } from './inferred-types';
import { libraries } from './libraries';
import { meanings } from './meanings';
import { names } from './names';
import { ngModules } from './ng-modules';
import { options } from './options';
import { orderOfChecking } from './order-of-checking';
import { programShape } from './program-shape';
import { resolution } from './resolution';
import { scopes } from './scopes';
import type { Story } from './story';
import { styles } from './styles';
import { templateViews } from './template-views';
import { templates } from './templates';
import { typescript } from './typescript';
import { unspokenFacts } from './unspoken-facts';
import { usedMembers } from './used-members';

export const STORIES_BY_TOPIC = {
  templates,
  ngModules,
  libraries,
  evaluation,
  typescript,
  resolution,
  diagnostics,
  options,
  declarationFiles,
  hiddenBodies,
  meanings,
  copiedSyntax,
  failedAnalysis,
  orderOfChecking,
  programShape,
  angularSignatures,
  checkedDeclarations,
  checkedComponents,
  templateViews,
  styles,
  inferredTypes,
  names,
  scopes,
  angularCli,
  usedMembers,
  boundInputs,
  unspokenFacts,
};

export const STORIES: Story[] = Object.values(STORIES_BY_TOPIC).flat();
