// Builds whatever is out of date: build/ from assembly/, then dist/ from src/. Progress goes to standard error,
// since `npm pack --json` runs this.
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { filesIn, unlessCurrent } from './stamp.js';

const GRAMMAR = 'src/core/formula/language/grammar.peggy';

async function compile() {
  console.error('Compiling the WebAssembly core...');
  const compiler = await import('./compiler/compile.js');
  await compiler.compile();
}

async function generateBoundary() {
  const { writeBoundary } = await import('./boundary.js');
  await writeBoundary();
}

async function generateBaseNames() {
  const { writeBaseNames } = await import('./base-names.js');
  await writeBaseNames();
}

async function generateParser() {
  const { default: peggy } = await import('peggy');
  const source = peggy.generate(readFileSync(GRAMMAR, 'utf8'), { format: 'es', output: 'source' });
  writeFileSync('build/formula-parser.js', source);
}

async function embedWorker() {
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    entryPoints: ['src/core/wasm/threads/worker.ts'],
    bundle: true,
    platform: 'node',
    target: 'es2022',
    minify: true,
    write: false,
  });
  writeFileSync('build/worker-source.js', `export default ${JSON.stringify(outputFiles[0].text)};\n`);
}

async function bundle() {
  console.error('Bundling...');
  const [{ rollup }, { default: configs }] = await Promise.all([
    import('rollup'),
    import('../rollup.config.js'),
  ]);
  rmSync('dist', { recursive: true, force: true });
  for (const { output, ...input } of configs) {
    const built = await rollup(input);
    for (const target of [output].flat()) await built.write(target);
    await built.close();
  }
  chmodSync('dist/cli.js', 0o755);
  const { default: schema } = await import('../build/json-schema.js');
  writeFileSync('dist/spec.schema.json', `${JSON.stringify(schema, undefined, 1)}\n`);
}

// It is committed too, so that the source can be checked and read without a build.
await unlessCurrent(
  {
    stamp: 'build/boundary.stamp',
    inputs: ['assembly', 'scripts/boundary.js'],
    outputs: ['src/core/wasm/boundary.ts'],
  },
  generateBoundary,
);

await unlessCurrent(
  {
    stamp: 'build/compile.stamp',
    inputs: ['assembly', 'asconfig.json', 'scripts/compiler', 'node_modules/assemblyscript/package.json'],
    outputs: ['build/boxgen.wasm', 'build/binary.js'],
  },
  compile,
);

await unlessCurrent(
  {
    stamp: 'build/parser.stamp',
    inputs: [GRAMMAR, 'node_modules/peggy/package.json'],
    outputs: ['build/formula-parser.js'],
  },
  generateParser,
);

await unlessCurrent(
  {
    stamp: 'build/worker.stamp',
    inputs: ['src/core/wasm', 'scripts/build.js', 'node_modules/esbuild/package.json'],
    outputs: ['build/worker-source.js'],
  },
  embedWorker,
);

// Committed too, like the boundary.
await unlessCurrent(
  {
    stamp: 'build/base-names.stamp',
    inputs: ['src/core/bases/catalogue', 'scripts/base-names.js'],
    outputs: ['src/core/spec/base-names.ts'],
  },
  generateBaseNames,
);

// Tests that import src/ need no more than the above.
if (!process.argv.includes('--no-bundle')) {
  await unlessCurrent(
    {
      stamp: 'build/bundle.stamp',
      inputs: [
        'src',
        'build/boxgen.wasm',
        'rollup.config.js',
        'tsconfig.json',
        'package.json',
        ...filesIn('scripts'),
      ],
      outputs: ['dist/index.js', 'dist/spec.schema.json'],
    },
    bundle,
  );
}
