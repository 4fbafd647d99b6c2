import { DECORATOR_MUTATORS } from './decorators';
import { EXPORT_MUTATORS } from './exports';
import { INPUT_MUTATORS } from './inputs';
import { MEMBER_MUTATORS } from './members';
import type { Mutator } from './mutator';
import { SIGNATURE_MUTATORS } from './signatures';
import { TEMPLATE_MUTATORS } from './templates';
import { TYPE_MUTATORS } from './types';

/** By the kind of mutation. */
export const MUTATORS: Readonly<Record<string, Mutator>> = {
  ...MEMBER_MUTATORS,
  ...SIGNATURE_MUTATORS,
  ...TYPE_MUTATORS,
  ...EXPORT_MUTATORS,
  ...DECORATOR_MUTATORS,
  ...INPUT_MUTATORS,
  ...TEMPLATE_MUTATORS,
};
