// A Rollup plugin that keeps @assemblyscript/loader from touching the host's globals, and from slowing the start.
const LOADER = /@assemblyscript[\\/]loader[\\/]index\.js$/;

const CHANGES = [
  // Jest's jsdom has no TextDecoder. The loader needs one only for strings, which the core never passes.
  [/const utf16 = (new TextDecoder\(.*\));/, 'const utf16 = { decode: (units) => $1.decode(units) };'],
  // Every host has Object.hasOwn, and one that freezes its built-ins would refuse the assignment.
  [/^Object\.hasOwn = [^]*?^};/m, ''],
  // Wrapping every export takes most of a millisecond, and src/core/wasm/module.ts uses none of the wrappers.
  [/postInstantiate\(extended, instance\)/g, 'instance.exports'],
];

export const portableLoader = {
  name: 'portable-loader',
  transform(code, id) {
    if (!LOADER.test(id)) return null;
    for (const [pattern, replacement] of CHANGES) {
      if (code.search(pattern) < 0)
        this.error(`The loader no longer holds ${pattern}. Update ${import.meta.url}.`);
      code = code.replace(pattern, replacement);
    }
    return code;
  },
};
