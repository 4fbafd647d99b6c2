import { describeStories } from '../../testing/describe-stories';

describeStories('templates', 'ngModules', 'evaluation');
