// Everything that the file of a small, automatically differentiated base needs.
export { Job } from "./core/job";
export { abs, binary, c, exp, ln, Real, sq, sqrt } from "./drivers/real";
export { Point, spare, taped } from "./drivers/tape";
