import { describeStories } from '../../testing/describe-stories';

describeStories(1);
