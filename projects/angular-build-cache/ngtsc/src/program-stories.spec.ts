import { describeStories } from '../../testing/describe-stories';

describeStories('libraries', 'typescript', 'resolution', 'diagnostics', 'options');
