// `node --import angular-build-cache/register`
import { hookAngularBuild } from './hook';
import { currentMode } from './mode';

if (currentMode() !== 'off') hookAngularBuild();
