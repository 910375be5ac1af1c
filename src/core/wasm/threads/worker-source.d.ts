// The type of `#worker-source`: worker.ts as a script, which scripts/build.js writes to build/worker-source.js.
declare const source: string;
export default source;
