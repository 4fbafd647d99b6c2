import type { GivenSettings } from './given-settings';

export type Mode = 'on' | 'off' | 'required';

export const modeOf = (given: GivenSettings): Mode =>
  given.oneOf('mode', ['on', 'off', 'required']);
