// A Rollup plugin that keeps the core's download small. Lines stay short, since Node prints the one that throws.
import { transform } from 'esbuild';

const LINE_LENGTH = 160;
/** The pieces of the embedded binary, which would compress worse if they were broken into lines too. */
const BINARY = /\[\s*"0061736d[^\]]*\]/;
const PLACEHOLDER = 'EMBEDDED_BINARY';

export const minifyCore = {
  name: 'minify-core',
  async renderChunk(code, { name }, { format }) {
    if (name !== 'core') return null;
    const [binary] = BINARY.exec(code);
    const minified = await transform(code.replace(binary, PLACEHOLDER), {
      format: format === 'es' ? 'esm' : 'cjs',
      target: 'es2022',
      minify: true,
      lineLimit: LINE_LENGTH,
    });
    return minified.code.replace(PLACEHOLDER, () => binary);
  },
};
