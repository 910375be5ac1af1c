// The number in a cell, with a decimal point or a decimal comma.
import { show } from '../../core/support/wording.js';
import { fileError } from '../files/access.js';
import { parseNumber } from './text.js';

export const DECIMAL_COMMA = /^[+-]?\d*,\d+(?:e[+-]?\d+)?$/i;
export const MISSING = /^(?:|na|n\/a|#n\/a|<na>|nan|null|none|missing|[.?-])$/i;
/** A mistyped number, a spreadsheet's error, or the stars that Fortran prints. */
const BROKEN_VALUE = /^(?:[-+<>\u2212\u2013\ufffd$€£]?\.?\d|#|\*+$)/;
/** Values that no header has, though they are no plain numbers. */
const PRINTED_VALUE = /^(?:[+-]?(?:nan|inf|infinity)$|\d+\*[+-]?\.?\d|np\.\w+\()/i;
/** 1,234 and 1.234 are as likely to be a thousand as a decimal. */
const THOUSANDS = /^[+-]?[1-9]\d{0,2}[,.]\d{3}$/;
/** 0,5 and 1.234,5. */
const WITH_COMMA = /^[+-]?(?:\d{1,3}(?:\.\d{3})+|\d*),\d+(?:e[+-]?\d+)?$/i;

export interface Cell {
  line: number;
  text: string;
}

/** NaN for text. */
function numberIn(text: string): number {
  const value = parseNumber(text);
  return Number.isNaN(value) && DECIMAL_COMMA.test(text) ? parseNumber(text.replace(',', '.')) : value;
}

export const isNumber = (text: string): boolean => !Number.isNaN(numberIn(text));

export const isWord = (text: string): boolean => !isNumber(text) && !PRINTED_VALUE.test(text);

/** Whether the cell stands for a number, even one that is missing or mistyped. */
export const isValue = (text: string): boolean => MISSING.test(text) || BROKEN_VALUE.test(text);

/** Reads the cells of one table, and keeps track of what its commas and points mean. */
export class Numbers {
  private doubtfulComma: Cell | undefined;
  private doubtfulPoint: Cell | undefined;
  private commasMarkDecimals = false;
  private pointsMarkDecimals = false;
  private hasUnreadComma = false;

  /** A cell that is not read may be a list, such as 1,2. So it can raise a doubt, but never settle one. */
  passOver(text: string): void {
    this.hasUnreadComma ||= WITH_COMMA.test(text);
  }

  /** NaN for text. */
  of(text: string, line: number): number {
    const plain = parseNumber(text);
    if (!Number.isNaN(plain)) {
      if (this.doubtfulPoint && this.pointsMarkDecimals) return plain;
      if (text[text.length - 4] === '.' && THOUSANDS.test(text)) this.doubtfulPoint ??= { line, text };
      else this.pointsMarkDecimals ||= text.includes('.');
      return plain;
    }
    if (!DECIMAL_COMMA.test(text)) return NaN;
    if (THOUSANDS.test(text)) this.doubtfulComma ??= { line, text };
    else this.commasMarkDecimals = true;
    return numberIn(text);
  }

  /** Refuses a mark that the other cells have not explained. */
  finish(path: string): void {
    const { doubtfulComma: comma, doubtfulPoint: point } = this;
    if (comma && !this.commasMarkDecimals) {
      const cause = `In ${show(comma.text)} the comma could mark decimals or thousands. Use a decimal point.`;
      throw fileError(path, comma.line, cause);
    }
    if (point && (this.commasMarkDecimals || (this.hasUnreadComma && !this.pointsMarkDecimals))) {
      const cause = `Other numbers have commas, so in ${show(point.text)} the point could mark thousands. Use one decimal mark in all columns, and none for thousands.`;
      throw fileError(path, point.line, cause);
    }
  }
}
