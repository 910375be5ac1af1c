import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { resolve } from 'node:path';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import commonjs from '@rollup/plugin-commonjs';
import { dts } from 'rollup-plugin-dts';
import esbuild from 'rollup-plugin-esbuild';
import { collectLicences } from './scripts/licences.js';
import { minifyCore } from './scripts/minify-core.js';
import { portableLoader } from './scripts/portable-loader.js';

const LIBRARY = { index: 'src/core/index.ts', benchmark: 'src/benchmark/index.ts', io: 'src/io/index.ts' };
const COMMAND = {
  cli: 'src/cli/main.ts',
  worker: 'src/cli/harness/worker.ts',
  watchdog: 'src/cli/harness/system/watchdog.ts',
};
const PLAYGROUND = {
  main: 'src/playground/main.ts',
  describe: 'src/playground/workers/describe.ts',
  hunt: 'src/playground/workers/hunt.ts',
  save: 'src/playground/workers/save.ts',
  solve: 'src/playground/workers/solve.ts',
};

const licences = collectLicences();

/** Packages import Node's modules without their prefix, which Deno takes only within node_modules. */
const withNodePrefix = (id) => (isBuiltin(id) && !id.startsWith('node:') ? `node:${id}` : id);

/** Dependencies are bundled, so that a page can import the files as they are. */
function bundle(input, output, { minify = false, assets = {} } = {}) {
  return {
    input,
    output: [output].flat().map((target) => ({ ...target, paths: withNodePrefix })),
    external: /^node:/,
    plugins: [
      {
        name: 'generated',
        resolveId: (id) => (id.startsWith('#') ? resolve(`build/${id.slice(1)}.js`) : null),
      },
      esbuild({ target: 'es2022', minify, include: /\.ts$|valibot/, exclude: [], sourceMap: false }),
      nodeResolve({ exportConditions: ['node'] }),
      portableLoader,
      commonjs(),
      licences,
      minifyCore,
      {
        name: 'assets',
        generateBundle() {
          for (const [fileName, path] of Object.entries(assets))
            this.emitFile({ type: 'asset', fileName, source: readFileSync(path) });
        },
      },
    ],
    onwarn(warning, warn) {
      if (!warning.ids?.every((id) => id.includes('node_modules')) && !warning.id?.includes('node_modules'))
        warn(warning);
    },
  };
}

/** Chunks lie beside the entries, since src/cli/harness/system/package-files.ts finds the package from there. */
const files = (format, extension, dir = 'dist') => ({
  dir,
  format,
  entryFileNames: `[name].${extension}`,
  chunkFileNames: ({ name }) => (name === 'core' ? `core.${extension}` : `shared-[hash].${extension}`),
  hoistTransitiveImports: false,
  banner: ({ name, isEntry }) => (isEntry && name === 'cli' ? '#!/usr/bin/env node' : ''),
});

/** What `boxgen` itself needs, with its dependencies, is one file: every further one slows the import. */
const manualChunks = (id) => (/core[\\/](problem|analysis|judge)[\\/]/.test(id) ? 'core' : undefined);

const pageFiles = Object.fromEntries(
  ['index.html', 'style.css', 'icon.svg'].map((name) => [name, `src/playground/static/${name}`]),
);

export default [
  bundle(
    { ...LIBRARY, ...COMMAND },
    { ...files('es', 'js'), manualChunks },
    { assets: { 'boxgen.wasm': 'build/boxgen.wasm' } },
  ),
  bundle(LIBRARY, { ...files('cjs', 'cjs'), manualChunks }),
  bundle(
    'src/cli/render/in-page/charts.ts',
    { file: 'dist/report-charts.js', format: 'iife' },
    { minify: true },
  ),
  bundle(PLAYGROUND, files('es', 'js', 'dist/playground'), { minify: true, assets: pageFiles }),
  bundle('src/core/spec/json-schema.ts', { file: 'build/json-schema.js', format: 'es' }),
  // Each entry's types stand alone, so that a user's declarations never need to name a shared chunk.
  ...Object.entries(LIBRARY).map(([name, path]) => ({
    input: { [name]: path },
    output: [files('es', 'd.ts'), files('es', 'd.cts')],
    external: /^node:/,
    plugins: [dts()],
  })),
];
