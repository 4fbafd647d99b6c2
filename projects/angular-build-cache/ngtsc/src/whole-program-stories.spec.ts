import { describeStories } from '../../testing/describe-stories';

describeStories(
  'declarationFiles',
  'copiedSyntax',
  'failedAnalysis',
  'orderOfChecking',
  'programShape',
);
