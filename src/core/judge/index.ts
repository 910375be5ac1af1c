// All that the layers outside the core may use of the judge. ESLint holds them to it.
export { askedBy, type Asked } from './asked.js';
export type { Margins } from './position.js';
export type { Standard } from './standard.js';
export { FINE, LAST_NODE } from './survey/rise.js';
export { roundingOfValue } from './survey/rounding-at-xbar.js';
export { tolerancesSchema, withDefaults } from './tolerances.js';
export { RULES_VERSION, type Reason, type Status, type Tolerances, type Verdict } from './types.js';
export { WideStandard } from './widened.js';
