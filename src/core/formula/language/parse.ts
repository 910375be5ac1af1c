import * as parser from '#formula-parser';
import { show } from '../../support/wording.js';
import { beyond, LIMITS } from '../expression/limits.js';
import { errorAt, type Source } from '../expression/place.js';
import { remembered } from '../expression/remembered.js';
import { adviceOnSyntax } from './idioms.js';
import type { Definition } from './syntax.js';

const TOKEN = /^(?:[\p{L}_][\p{L}\d_]*|[\d.]+|.)/su;

/** The parser recurses, so this comes first. */
function checkBrackets({ field, text }: Source): void {
  let depth = 0;
  for (const character of text.replace(/#.*/g, '')) {
    if ('([{'.includes(character)) depth++;
    if (')]}'.includes(character)) depth--;
    if (depth > LIMITS['brackets within each other']) throw beyond('brackets within each other', field);
  }
}

function describe({ expected, location }: parser.SyntaxError, text: string): string {
  const found = TOKEN.exec(text.slice(location.start.offset))?.[0];
  const wanted = expected
    .map(({ text: token, description }) => (token === undefined ? description : show(token)))
    .filter((what) => what !== undefined && what !== 'space' && what !== '";"');
  // What would close the construct says more than what could go on with it.
  const telling = [...new Set(wanted)].filter((what) => what !== '"("' && what !== '"["');
  const options = telling.length > 0 ? telling : wanted;
  const isFactor = wanted.includes('an operator') && /^(?!then$|else$)[\p{L}\d(]/u.test(found ?? '');
  const usual = isFactor ? 'A product needs its *, and definitions need ; or a line end between them.' : '';
  const hint = adviceOnSyntax(text, location.start.offset) ?? usual;
  const what = found === undefined ? 'the text ends' : `found ${show(found)}`;
  return `Expected ${options.join(' or ') || 'the end of the definition'}, but ${what}. ${hint}`.trimEnd();
}

function parseAnew(source: Source): Definition[] {
  const { field, text } = source;
  if (text.length > LIMITS.characters) throw beyond('characters', field);
  checkBrackets(source);
  try {
    return parser.parse(text, { source }) as Definition[];
  } catch (error) {
    // Signs, powers and ifs can nest without brackets.
    if (!(error instanceof parser.SyntaxError))
      throw beyond('levels of nesting, with definitions written out', field);
    throw errorAt({ ...source, offset: error.location.start.offset }, describe(error, text));
  }
}

const parsed = remembered<Definition[]>(64);

/** A lone expression is the definition of f. */
export function parse(source: Source): Definition[] {
  return parsed(`${source.field} ${source.text}`, () => parseAnew(source));
}
