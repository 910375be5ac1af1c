// Every control of the problem, in the page's order. The form, its errors and the list of other fields follow from it.
import { isFormulaBase } from '../../core/spec/schema.js';
import { H_KINDS, PLACEMENTS, STARTS, type Spec } from '../../core/spec/types.js';
import { isObject } from '../../core/support/validate.js';
import { asFormula } from '../problem/bases.js';
import { whyNotChosen, whyNotWithBox, withBoxSide } from '../problem/box.js';
import { fieldAt, withField } from '../problem/fields.js';
import { amountAt, withShare } from '../problem/shares.js';
import { sizeOf, validSizeNear, whySizeIsSet, withSize } from '../problem/size.js';
import { staleDataWarning } from '../problem/standard.js';
import { readingOf } from '../problem/typed-numbers.js';
import { aboutBase, aboutFormula, BASE_OPTIONS, chosenBase, withBase, withFormula } from './base-menu.js';
import { menuOf, type Control, type Widget } from './control.js';
import { OPTIONS_OF_BASES } from './made-to-order.js';

const SHARE: Widget = {
  kind: 'slider',
  max: 1,
  step: 0.01,
  readout: (share) => `${Math.round(100 * share)}%`,
};
const FORMS = 'A number, a list, or an expression in i and n.';

/** Four steps to each power of ten. */
const sizeAt = (power: number): number => Number(`${[1, 2, 3, 5][4 * (power % 1)]}e${Math.floor(power)}`);

/** A spec may give the kind by itself. */
const pathOfKind = ({ h }: Spec): string => (isObject(h) ? 'h.kind' : 'h');

function aboutSearchStart(spec: Spec): string {
  const reading = readingOf(asFormula(spec).start || undefined) ?? FORMS;
  const { base, start = 'projected' } = spec;
  if (start === 'projected' || !isFormulaBase(base)) return reading;
  const chosen = typeof start === 'string' ? `"${start}"` : 'as the spec has it';
  return `${reading} A solver may begin elsewhere, since Start is ${chosen}. With "projected", it begins here.`;
}

const shareOf = (end: 'lower' | 'upper', label: string): Control => ({
  id: end,
  label,
  name: `the share on ${end} bounds`,
  section: 'main-controls',
  widget: SHARE,
  field: `partition.${end}`,
  whyDisabled: whyNotChosen,
  read: (spec) => amountAt(spec, end),
  write: (spec, share) => withShare(spec, end, share as number),
});

const sideOf = (end: 'lower' | 'upper', label: string): Control => ({
  id: `box-${end}`,
  label,
  name: `the ${end} side of the box`,
  section: 'own-box',
  widget: { kind: 'numbers' },
  field: `box.${end}`,
  hint: (spec) => readingOf(fieldAt(spec, `box.${end}`)) ?? FORMS,
  write: (spec, side, memory) => withBoxSide(spec, `box.${end}`, side, memory),
});

const noiseOf = (part: 'value' | 'gradient'): Control => ({
  id: `${part}-noise`,
  label: `Noise in the ${part}`,
  section: 'edge-cases',
  widget: { kind: 'number', min: 0 },
  field: `evaluation.noise.${part}`,
  usual: 0,
  hint: 'A standard deviation.',
});

export const CONTROLS: readonly Control[] = [
  {
    id: 'base',
    label: 'Base function',
    name: 'the function',
    section: 'main-controls',
    widget: { kind: 'menu', options: BASE_OPTIONS },
    field: 'base',
    hint: aboutBase,
    read: chosenBase,
    write: withBase,
  },
  ...OPTIONS_OF_BASES,
  {
    id: 'n',
    label: 'Variables',
    name: 'n',
    section: 'main-controls',
    widget: { kind: 'number', min: 1, isWhole: true },
    field: 'n',
    hint: staleDataWarning,
    whyDisabled: whySizeIsSet,
    read: sizeOf,
    write: (spec, n) => withSize(spec, n as number),
  },
  {
    id: 'size',
    label: 'Variables, in powers of ten',
    section: 'main-controls',
    beneath: 'n',
    widget: {
      kind: 'slider',
      max: 6,
      step: 0.25,
      readout: (power) => `${Math.round(10 ** power)} variables`,
    },
    field: 'n',
    whyDisabled: whySizeIsSet,
    read: (spec) => Math.log10(sizeOf(spec)),
    write: (spec, power) => withSize(spec, validSizeNear(spec, Math.max(2, sizeAt(power as number)))),
  },
  shareOf('lower', 'On a lower bound'),
  shareOf('upper', 'On an upper bound'),
  {
    id: 'degenerate',
    label: 'Degenerate, of those',
    name: 'the degenerate share',
    section: 'main-controls',
    widget: SHARE,
    field: 'multipliers.degenerate',
    usual: 0,
    whyDisabled: whyNotChosen,
  },
  {
    id: 'h',
    label: 'h-terms',
    name: 'the kind of h-term',
    section: 'main-controls',
    widget: menuOf(H_KINDS),
    field: 'h.kind',
    hint: 'Added to f at each active bound, to give it its multiplier.',
    whyDisabled: whyNotChosen,
    read: (spec) => fieldAt(spec, pathOfKind(spec)) ?? 'cubic',
    write: (spec, kind) => withField(spec, pathOfKind(spec), kind),
  },
  {
    id: 'placement',
    label: 'Placement of the active',
    name: 'the placement',
    section: 'main-controls',
    widget: menuOf(PLACEMENTS),
    field: 'partition.placement',
    usual: 'random',
    whyDisabled: whyNotChosen,
  },
  {
    id: 'relative-multipliers',
    label: 'Multipliers are relative',
    name: 'the choice of relative multipliers',
    section: 'main-controls',
    widget: { kind: 'checkbox' },
    field: 'multipliers.relative',
    usual: false,
    hint: "To the base's gradient at its start.",
    whyDisabled: whyNotChosen,
  },
  {
    id: 'warp',
    label: 'Warp',
    section: 'main-controls',
    widget: { kind: 'slider', max: 0.99, step: 0.01, readout: String },
    field: 'transform.warp',
    usual: 0,
    hint: 'Bends f out of convexity, and keeps its solution.',
    whyDisabled: whyNotWithBox,
  },
  {
    id: 'start',
    label: 'Start',
    section: 'main-controls',
    widget: menuOf(STARTS),
    field: 'start',
    usual: 'projected',
  },
  {
    id: 'seed',
    label: 'Seed',
    section: 'main-controls',
    widget: { kind: 'number', min: 0, isWhole: true },
    field: 'seed',
    usual: 1,
  },
  {
    id: 'formula',
    label: 'Formula of the base function',
    name: 'the formula',
    section: 'formula-controls',
    widget: { kind: 'editor', placeholder: 'Type a formula, such as sum(i=1..n){ exp(x[i]) - i*x[i] }' },
    field: 'base.formula',
    hint: aboutFormula,
    read: (spec) => asFormula(spec).formula,
    write: withFormula,
  },
  {
    id: 'formula-start',
    label: 'Search for its minimiser from',
    name: 'the start of the search',
    section: 'formula-controls',
    widget: { kind: 'numbers' },
    field: 'base.start',
    usual: 0,
    hint: aboutSearchStart,
    whyDisabled: (spec) => (asFormula(spec).formula === '' ? 'Type a formula first.' : undefined),
    read: (spec) => asFormula(spec).start ?? 0,
    write: (spec, start) => withField({ ...spec, base: asFormula(spec) }, 'base.start', start),
  },
  sideOf('lower', 'Lower bounds'),
  sideOf('upper', 'Upper bounds'),
  {
    id: 'fixed',
    label: 'Fixed, of the active',
    name: 'the fixed share',
    section: 'edge-cases',
    widget: SHARE,
    field: 'bounds.fixed',
    usual: 0,
    whyDisabled: whyNotChosen,
  },
  {
    id: 'factor',
    label: 'Multiply f by',
    name: 'the factor',
    section: 'edge-cases',
    widget: { kind: 'number', min: 0 },
    field: 'transform.factor',
    usual: 1,
  },
  {
    id: 'outside',
    label: 'Outside the box, f',
    name: 'the choice for points outside the box',
    section: 'edge-cases',
    widget: {
      kind: 'menu',
      options: [
        { value: 'evaluate', label: 'is evaluated' },
        { value: 'nan', label: 'is NaN' },
        { value: 'throw', label: 'throws an error' },
      ],
    },
    field: 'evaluation.outside',
    usual: 'evaluate',
  },
  noiseOf('value'),
  noiseOf('gradient'),
  {
    id: 'relative',
    label: 'Noise is relative',
    name: 'the choice of relative noise',
    section: 'edge-cases',
    widget: { kind: 'checkbox' },
    field: 'evaluation.noise.relative',
    usual: false,
  },
];
