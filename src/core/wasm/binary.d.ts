// The type of `#binary`, which scripts/build.js writes to build/binary.js.
declare const base64Pieces: string[];
export default base64Pieces;
