// The type of `#binary`, which scripts/compiler/compile.js writes to build/binary.js.
declare const base64Pieces: string[];
export default base64Pieces;
/** The name of a custom section that only this build's binary has. */
export declare const BUILD_SECTION: string;
