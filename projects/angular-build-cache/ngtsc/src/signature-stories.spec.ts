import { describeStories } from '../../testing/describe-stories';

describeStories(
  'hiddenBodies',
  'meanings',
  'angularSignatures',
  'checkedDeclarations',
  'checkedComponents',
  'corners',
);
