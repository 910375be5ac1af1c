// Each worker instantiates the core on a memory that is already in use, and so writes the binary's data to it again.
// That does no harm to constants, but would wipe a static buffer. Those start as zeros, which the optimiser strips.
import binaryen from 'assemblyscript/binaryen';

/** @typedef {{ from: number, to: number }} Range addresses */

/** @param {import('binaryen').Module} module */
function segmentsOf(module) {
  const segments = [];
  for (let k = 0; k < module.getNumDataSegments(); k++) {
    const { offset, data } = module.getDataSegmentInfo(module.getDataSegmentByIndex(k));
    const isZero = new Uint8Array(data).every((byte) => byte === 0);
    segments.push({ from: offset, to: offset + data.byteLength, isZero });
  }
  return segments;
}

/**
 * @param {import('binaryen').Module} module before it is optimised
 * @returns {Range[]} what `memory.data(size)` has reserved
 */
export const staticBuffersOf = (module) => segmentsOf(module).filter(({ isZero }) => isZero);

/**
 * @param {Uint8Array} binary the finished one
 * @param {Range[]} buffers
 */
export function checkSafeToInstantiateAgain(binary, buffers) {
  const module = binaryen.readBinary(binary);
  const segments = segmentsOf(module);
  const hasStart = module.getStart() !== 0;
  module.dispose();

  if (hasStart)
    throw new Error(
      'The core has a start function, which every worker would run again. Make globals constant.',
    );
  for (const { from, to } of buffers) {
    if (segments.some((segment) => segment.from < to && from < segment.to))
      throw new Error(`The core's data covers the static buffer at ${from}, which every worker would wipe.`);
  }
}
