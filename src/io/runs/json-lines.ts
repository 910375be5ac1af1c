// The lines of a result file, each parsed as JSON.
import { isUtf8 } from 'node:buffer';
import { fileError } from '../files/access.js';
import { MAX_JSON_CONTAINERS, MAX_JSON_DEPTH, MAX_JSON_VALUES } from '../files/limits.js';
import { jsonExcess } from '../formats/json-size.js';
import { linesOf } from '../text/text.js';
import { blocksOf, LINE_FEED, type Block } from './blocks.js';

/** How every line that boxgen writes begins. */
const OPENING = '{"version":1,"packageVersion":';

interface Line {
  text: string;
  number: number;
}

export interface Ending {
  lastBlock: Block;
  /** Whether the last line was cut short, and so passed over. */
  isTorn: boolean;
}

/** No less than the depth of the JSON. An object that follows another in a list is no deeper than that one. */
function depthBound(text: string): number {
  let bound = 1;
  for (let at = text.indexOf('['); at >= 0; at = text.indexOf('[', at + 1)) bound++;
  for (let at = text.indexOf('{'); at >= 0; at = text.indexOf('{', at + 1))
    if (text[at - 1] !== ',' || text[at - 2] !== '}') bound++;
  return bound;
}

/** Measuring a line costs half as much as parsing it, and few come near a limit. */
const isSurelySmall = (text: string): boolean =>
  text.length <= Math.min(MAX_JSON_CONTAINERS, MAX_JSON_VALUES) && depthBound(text) <= MAX_JSON_DEPTH;

/** Only UTF-16 has zeros. A torn last line may end within a character. */
const isUnicode = ({ bytes }: Block): boolean =>
  bytes.includes(0) || isUtf8(bytes.subarray(0, bytes.lastIndexOf(LINE_FEED) + 1));

/** Visits the lines that are not blank, trimmed at the end. Returns the last block. */
function eachLineInBlocks(path: string, visit: (line: Line, block: Block) => void): Block {
  let lastBlock: Block | undefined;
  let number = 0;
  for (const block of blocksOf(path)) {
    // Both blocks show an empty line beyond the line feed that they share.
    if (lastBlock) number -= 2;
    for (const lines of linesOf(path, block.bytes)) {
      for (const line of lines) {
        const text = line.trimEnd();
        number++;
        if (text !== '') visit({ text, number }, block);
      }
    }
    lastBlock = block;
  }
  return lastBlock!;
}

/** A kill can cut the last line short. Anything else is not ours to drop. */
function isCutShort({ text }: Line, { bytes }: Block): boolean {
  const isUnfinished = !bytes.subarray(-2).includes(LINE_FEED);
  return isUnfinished && (OPENING.startsWith(text) || text.startsWith(OPENING));
}

export function eachJsonLine(path: string, visit: (value: unknown, line: number) => void): Ending {
  let broken: Line | undefined;
  let checkedBlock: Block | undefined;
  const notJson = ({ number }: Line): Error =>
    fileError(path, number, 'This line is not valid JSON. A result file has one run on each line.');

  const lastBlock = eachLineInBlocks(path, (line, block) => {
    if (broken) throw notJson(broken);
    const { text, number } = line;
    const excess = isSurelySmall(text) ? undefined : jsonExcess(text);
    if (excess) throw fileError(path, number, excess);

    let value: unknown;
    try {
      // Joining files leaves their byte-order marks at the starts of lines, and trim takes those too.
      value = JSON.parse(text.trim());
    } catch {
      broken = line;
      return;
    }
    if (block !== checkedBlock && text.includes('\ufffd')) {
      if (!isUnicode(block))
        throw fileError(path, number, 'This line is not valid UTF-8. Save the file as UTF-8.');
      checkedBlock = block;
    }
    visit(value, number);
  });
  if (broken && !isCutShort(broken, lastBlock)) throw notJson(broken);
  return { lastBlock, isTorn: broken !== undefined };
}
