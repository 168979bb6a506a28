import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';
import { readdirSync } from 'node:fs';
import { basename } from 'node:path';

// Each `*.worker.ts` is the entry of a worker thread; see `workerFile` in jobs/.
const workers = readdirSync('src-main', { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.worker.ts') && !file.includes('testing'))
  .map((file) => [basename(file, '.ts'), `src-main/${file}`]);

// CommonJS, because a sandboxed preload cannot be a module and Node starts it sooner.
const output = {
  format: 'cjs',
  entryFileNames: '[name].cjs',
  chunkFileNames: '[name]-[hash].cjs',
} as const;

/** What opening any recording needs, with its imports. Each further file delays a quick command. */
const OPENING = {
  name: 'opening',
  test: /src-main[\\/](formats[\\/](reader|stretches|timeline)|service[\\/](version|files[\\/]describe))\.ts$/,
};

export default defineConfig({
  main: {
    build: {
      target: 'node18',
      // CommonJS cannot load env-paths before Node 22, and commander starts sooner as one file.
      externalizeDeps: { exclude: ['env-paths', 'commander'] },
      rolldownOptions: {
        input: {
          api: 'src-main/api.ts',
          desktop: 'src-main/desktop/main.ts',
          pinard: 'src-main/cli/main.ts',
          ...Object.fromEntries(workers),
        },
        output: { ...output, comments: { jsdoc: false }, codeSplitting: { groups: [OPENING] } },
      },
    },
  },
  preload: {
    build: {
      target: 'node18',
      rolldownOptions: { input: { preload: 'src-main/desktop/preload.ts' }, output },
    },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [svelte()],
    build: {
      target: 'chrome114',
      minify: true,
      rolldownOptions: { input: 'src-renderer/index.html' },
    },
  },
});
