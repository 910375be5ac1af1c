import { basename, extname } from 'node:path';
import { extensionOf, type Write } from '../files/access.js';
import type { SourceFile } from '../source/source-file.js';
import { PRINTERS } from '../source/write.js';

/** In the language that the path's extension names. */
export function printSource(file: SourceFile, path: string, write: Write): void {
  PRINTERS[extensionOf(path)](file, write, basename(path, extname(path)));
}
