// The records, enums and sizes that the host shares with the kernels. The build turns this list, and the functions of
// index.ts, into src/core/wasm/boundary.ts. Nothing on the host's side repeats a number from this folder.
export { RotationTable } from "./bases/parts";
export { Block as HBlock, Kind as HKernelKind } from "./core/h-terms";
export { CHUNK_SIZE, MOST_LISTS, REACH, TILE } from "./core/job";
export { Op } from "./core/operations";
export { Role } from "./core/roles";
export { Watch } from "./core/watch-record";
export { DIRECTIONS as REFLECTIONS } from "./drivers/reflected";
export { BATCH, BUFFER_ROW, Run as HessianRun } from "./hessian/terms";
export { MOST_NUMBERS, MOST_OPERANDS, MOST_RESULTS, PassPart, PIECE } from "./passes/pass";
export * from "./passes/results";
export { BAND_RADIUS } from "./programs/banded";
export { MATRIX_ROWS } from "./programs/matrix-sum";
export {
  Access, Frame, Group, HUBS, Pair, Want, Program, Room, Row, Run, Slot, Sweep,
} from "./programs/records";
export { ResidualOp } from "./residuals/records";
export { PADDING } from "./simd/arrays";
