// One problem as Python or C, by the writers that the command uses.
import { generate } from '../../core/problem/generate.js';
import { warningsOf } from '../../io/source/source-file.js';
import { PRINTERS, sourceOfProblem } from '../../io/source/write.js';
import { complaintOf, type SaveReply, type SaveRequest } from '../problem/messages.js';

function save({ spec, stem, extension }: SaveRequest): SaveReply {
  const file = sourceOfProblem(generate(spec));
  const parts: BlobPart[] = [];
  PRINTERS[extension](file, (part) => parts.push(part as BlobPart), stem);
  return { kind: 'file', contents: new Blob(parts), warnings: warningsOf(file) };
}

addEventListener('message', ({ data }: MessageEvent<SaveRequest>) => {
  try {
    postMessage(save(data));
  } catch (error) {
    postMessage({ kind: 'error', ...complaintOf(error) } satisfies SaveReply);
  }
});
