import { fileURLToPath } from 'node:url';

/** A file of the package, by its path from the root. Every bundle lies directly in dist/. */
export const packageFile = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
