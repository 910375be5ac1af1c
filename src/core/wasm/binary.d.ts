// The type of `#binary`, which scripts/compiler/compile.js writes to build/binary.js.
declare const hexPieces: string[];
export default hexPieces;
/** The name of a custom section that only this build's binary has. */
export declare const BUILD_SECTION: string;
