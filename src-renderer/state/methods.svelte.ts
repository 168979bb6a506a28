import type { MethodDescription } from '../../src-main/service/contract/index.ts';
import { call } from './service.svelte.ts';

let methods = $state.raw<MethodDescription[]>([]);

// Without an answer the ids are shown, and the view's own calls report the fault.
call('methods.list', {}).then(
  (list) => (methods = list),
  () => {},
);

/** A run's label with the method's name for its id: `FastNA lag=2`. */
export function nameOfLabel(label: string): string {
  if (label === 'imported') return 'Imported';
  return label.replace(/^\S+/, (id) => methods.find((method) => method.id === id)?.name ?? id);
}

/** The same without the time range, for where a `PartBadge` shows that. */
export const nameOfRun = ({ label }: { label: string }): string =>
  nameOfLabel(label.replace(/ (from|to)=\S+/g, ''));
