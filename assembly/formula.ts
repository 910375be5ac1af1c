// Everything that a scalable base's file needs, apart from its driver.
export { Ends, useEnds } from "./core/ends";
export { jet } from "./core/jet";
export { Job } from "./core/job";
export { A, B, C, D, E, F, FIRST, G, index, LAST, size, Sum, table, tableBySlot } from "./drivers/term";
export { exp } from "./simd/exp";
export { choose, k, keep, less, sq, sqrt } from "./simd/lanes";
export { parameter, x } from "./simd/registers";
export { cosine, scalarSin, sine, useAngle } from "./simd/trig";
