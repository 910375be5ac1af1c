// Counts the numbers of a text from its bytes, many times faster than parsing them, to refuse a huge file quickly.

const [OTHER, DIGIT, SEPARATOR, LINE_END, COMMENT] = [0, 1, 2, 3, 4];

function kindsOfBytes(commasSeparate: boolean): Uint8Array {
  const kinds = new Uint8Array(256).fill(OTHER);
  const mark = (characters: string, kind: number): void =>
    Buffer.from(characters).forEach((byte) => (kinds[byte] = kind));
  mark('0123456789', DIGIT);
  mark(commasSeparate ? ' \t;|,' : ' \t;|', SEPARATOR);
  mark('\r\n', LINE_END);
  mark('#%!/', COMMENT);
  return kinds;
}

/** The cells with a digit outside comments, counted as far as `enough`. */
export function countNumbers(bytes: Buffer, enough: number): number {
  const kinds = kindsOfBytes(![...';\t|'].some((delimiter) => bytes.includes(delimiter)));
  let count = 0;
  let counted = false;
  let inComment = false;
  for (let at = 0; at < bytes.length && count < enough; at++) {
    const kind = kinds[bytes[at]];
    if (kind === DIGIT && !counted && !inComment) count++;
    if (kind === DIGIT) counted = true;
    else if (kind === SEPARATOR) counted = false;
    else if (kind === LINE_END) counted = inComment = false;
    else if (kind === COMMENT) inComment = true;
  }
  return count;
}
