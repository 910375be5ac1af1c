// The options of the bases `quadratic` and `linear`.
import { LINEAR_STRUCTURES, type Spec } from '../../core/spec/types.js';
import { baseName } from '../problem/bases.js';
import { fieldAt, withField } from '../problem/fields.js';
import { menuOf, type Control } from './control.js';

const isLinear = (spec: Spec): boolean => baseName(spec) === 'linear';

function optionOf(bases: string[], control: Omit<Control, 'section' | 'field'>): Control {
  const field = `base.${control.id}`;
  return {
    ...control,
    section: 'main-controls',
    field,
    isHidden: (spec) => !bases.includes(baseName(spec)),
    // A spec may give the name by itself.
    write: (spec, value) =>
      withField(
        withField(spec, 'base.name', baseName(spec)),
        field,
        value === control.usual ? undefined : value,
      ),
  };
}

export const OPTIONS_OF_BASES: readonly Control[] = [
  optionOf(['quadratic', 'linear'], {
    id: 'condition',
    label: 'Condition number',
    widget: { kind: 'number', min: 1 },
    hint: (spec) => (isLinear(spec) ? "Of A. The Hessian's is its square." : undefined),
    read: (spec) => fieldAt(spec, 'base.condition') ?? (isLinear(spec) ? 10 : undefined),
  }),
  optionOf(['linear'], {
    id: 'rows',
    label: 'Rows of A',
    name: 'the number of rows',
    widget: { kind: 'number', min: 1, isWhole: true, ifEmpty: '2n' },
  }),
  optionOf(['linear'], {
    id: 'rank',
    label: 'Rank of A',
    name: 'the rank',
    widget: { kind: 'number', min: 1, isWhole: true, ifEmpty: 'full' },
  }),
  optionOf(['linear'], {
    id: 'residual',
    label: 'Least ‖Ax − b‖',
    name: 'the least residual',
    widget: { kind: 'number', min: 0 },
    usual: 0,
  }),
  optionOf(['linear'], {
    id: 'structure',
    label: 'Structure of A',
    name: 'the structure',
    widget: menuOf(LINEAR_STRUCTURES),
    usual: 'sparse',
  }),
];
