// `node --import angular-build-cache/register`
import { hookAngularBuild } from './hook';

hookAngularBuild();
