// The list of fields that have no control, each with a button that drops it.
import type { Spec } from '../../core/spec/types.js';
import { otherFieldsOf } from '../controls/other-fields.js';
import { byId, element } from '../dom.js';
import { fieldAt } from '../problem/fields.js';
import { drop } from '../state/changes.js';
import type { Store } from '../state/store.js';
import { button, onClick } from './parts.js';

/** "Spec as code" has the rest. */
const LONGEST_SHOWN = 70;

function textOfField(spec: Spec, path: string): string {
  const json = JSON.stringify(fieldAt(spec, path) ?? null).replaceAll(/,(?=\S)/g, ', ');
  return `${path}: ${json.length > LONGEST_SHOWN ? `${json.slice(0, LONGEST_SHOWN)}…` : json}`;
}

export function setUpOtherFields(store: Store): void {
  onClick('drop-all', () => store.update(drop(otherFieldsOf(store.state.spec))));
  store.watch(
    ({ spec }) => [spec],
    (spec) => {
      const rows = otherFieldsOf(spec).map((path) =>
        element(
          'li',
          {},
          element('code', {}, textOfField(spec, path)),
          button('Drop', () => store.update(drop([path])), `Drop ${path}`),
        ),
      );
      byId('other-fields').hidden = rows.length === 0;
      byId('other-list').replaceChildren(...rows);
    },
  );
}
