export { readMatrixMarket } from './formats/matrix-market.js';
export { readPoint } from './read/point.js';
export { readRuns } from './runs/runs-file.js';
export { readSpec } from './read/spec-file.js';
export { writeProblem } from './write/problem.js';
export { writeSuite } from './write/suite.js';
