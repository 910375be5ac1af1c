// Pieces of HTML that the report and the comparison share. All text that passes through here is escaped.
import type { Cell, Table } from '../tables/tables.js';
import { STYLE } from './style.js';

export const escape = (cell: Cell): string =>
  String(cell ?? '').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

export const noteOf = (text?: string): string => (text ? `<p class="note">${escape(text)}</p>` : '');

/** The first column is text, and the others are numbers. */
export function tableOf({ head, rows }: Table): string {
  const row = (tag: string, cells: Cell[]): string =>
    `<tr>${cells.map((cell, k) => `<${tag}${k > 0 ? ' class="number"' : ''}>${escape(cell)}</${tag}>`).join('')}</tr>`;
  return `<table><thead>${row('th', head)}</thead><tbody>${rows.map((cells) => row('td', cells)).join('')}</tbody></table>`;
}

/** A page that loads nothing, up to and including its heading. */
export const pageOpening = (title: string): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>${escape(title)}</title>
<style>${STYLE}</style>
<h1>${escape(title)}</h1>`;
