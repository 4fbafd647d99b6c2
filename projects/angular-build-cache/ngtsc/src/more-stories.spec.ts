import { describeStories } from '../../testing/replay/describe-stories';

describeStories(1, 2, 3);
