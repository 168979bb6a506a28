<!-- @component Shows how a spreadsheet's columns and rows match the library, and applies it. -->
<script lang="ts">
  import type {
    PickedFile,
    SheetRole,
    SheetRow,
  } from '../../../src-main/service/contract/index.ts';
  import DataTable from '../../controls/DataTable.svelte';
  import FormDialog from '../../controls/FormDialog.svelte';
  import Loaded from '../../controls/Loaded.svelte';
  import Notice from '../../controls/Notice.svelte';
  import SelectField from '../../controls/SelectField.svelte';
  import type { Column } from '../../controls/table.ts';
  import { formatCount, formatGestation } from '../../state/format.ts';
  import { Resource } from '../../state/resource.svelte.ts';
  import { call } from '../../state/service.svelte.ts';
  import { toasts } from '../../state/toasts.svelte.ts';

  let { file, onclose }: { file: PickedFile; onclose: () => void } = $props();

  const ROLES: { value: SheetRole; label: string; repeats?: true }[] = [
    { value: 'file', label: 'File' },
    { value: 'participant', label: 'Participant' },
    { value: 'group', label: 'Group' },
    { value: 'date', label: 'Date of the visit' },
    { value: 'dueDate', label: 'Due date' },
    { value: 'gestation', label: 'Gestational age' },
    { value: 'gestationDays', label: 'Days of the age' },
    { value: 'participantColumn', label: 'Own: participant', repeats: true },
    { value: 'visitColumn', label: 'Own: visit', repeats: true },
    { value: 'ignored', label: 'Ignore', repeats: true },
  ];
  const DATE_ORDERS = [
    { value: undefined, label: 'Choose…' },
    { value: 'dmy', label: 'Day first' },
    { value: 'mdy', label: 'Month first' },
  ] as const;

  let roles = $state.raw<Record<string, SheetRole>>({});
  let dateOrder = $state<'dmy' | 'mdy'>();
  let worksheet = $state<string>();
  const input = $derived({ sheet: file.handle, worksheet, roles, dateOrder });
  const match = new Resource(() => call('sheets.preview', input));
  const matchedCount = $derived(match.value?.rows.filter(({ problem }) => !problem).length ?? 0);

  /** A role that only one column can have leaves the column that had it. */
  function assign(heading: string, role: SheetRole): void {
    const repeats = ROLES.find(({ value }) => value === role)?.repeats;
    const others = Object.entries(roles).filter(([, other]) => repeats || other !== role);
    roles = { ...Object.fromEntries(others), [heading]: role };
  }

  function chooseWorksheet(title: string): void {
    roles = {};
    worksheet = title;
  }

  const noteOf = ({ problem, replaces }: SheetRow): string =>
    problem ? 'Not used' : replaces.join('; ');

  const columns: Column<SheetRow>[] = [
    { id: 'row', label: 'Row', value: (row) => row.number, numeric: true, width: '3.5rem' },
    { id: 'file', label: 'File', value: (row) => row.files.join(', ') || row.key, width: '17%' },
    { id: 'participant', label: 'Participant', value: (row) => row.participant, width: '6rem' },
    { id: 'group', label: 'Group', value: (row) => row.group, width: '12%' },
    { id: 'dueDate', label: 'Due date', value: (row) => row.dueDate, width: '6.25rem' },
    { id: 'date', label: 'Date', value: (row) => row.date, width: '6.25rem' },
    {
      id: 'age',
      label: 'Gestation',
      value: (row) => row.gestationalAgeDays,
      text: (row) => formatGestation(row.gestationalAgeDays),
      width: '5.25rem',
    },
    { id: 'note', label: 'Replaces', value: noteOf, cell: note },
  ];

  /** What needs a look comes first. */
  const rank = (row: SheetRow): number => (row.problem ? 0 : row.replaces.length > 0 ? 1 : 2);

  async function apply(): Promise<void> {
    const { name, rows } = await call('sheets.apply', input);
    const count = rows.filter(({ problem }) => !problem).length;
    toasts.show(`Applied ${formatCount(count, 'row')} of ${name}.`);
  }
</script>

{#snippet note(row: SheetRow)}
  <span class:problem={row.problem} title={noteOf(row)}>{noteOf(row)}</span>
{/snippet}

<FormDialog
  title="Apply {file.name}"
  size="large"
  action="Apply {formatCount(matchedCount, 'row')}"
  disabled={matchedCount === 0 || match.loading}
  onsubmit={apply}
  {onclose}
>
  <Loaded resource={match} label="Reading…">
    {#snippet children({ headerRow, rows, unmatchedFiles, needsDateOrder, warnings, ...sheet })}
      <p class="muted">
        The header is row {headerRow}, and {matchedCount} of {formatCount(rows.length, 'row')} match.
        Nothing has changed yet. An empty cell will change nothing.
      </p>
      <div class="roles" role="group" aria-label="Columns">
        {#if sheet.worksheets.length > 1}
          <SelectField
            label="Sheet of the workbook"
            options={sheet.worksheets.map((title) => ({ value: title, label: title }))}
            bind:value={() => sheet.worksheets[0], chooseWorksheet}
          />
        {/if}
        {#each sheet.columns as { heading, role, example } (heading)}
          <SelectField
            label={heading}
            help={example}
            options={ROLES}
            bind:value={() => role, (next) => assign(heading, next)}
          />
        {/each}
        {#if needsDateOrder}
          <SelectField label="Order of dates" options={DATE_ORDERS} bind:value={dateOrder} />
        {/if}
      </div>
      {#if !sheet.columns.some(({ role }) => role === 'file' || role === 'participant')}
        <Notice tone="warning">Say which column holds the files or the participants.</Notice>
      {/if}
      {#if warnings.length + unmatchedFiles.length > 0 || matchedCount < rows.length}
        <Notice tone="warning">
          <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
          <div class="warnings scrolls" tabindex="0">
            {#each warnings as warning, index (index)}<p>{warning}</p>{/each}
            {#each rows.filter(({ problem }) => problem) as { number, problem } (number)}<p>
                Row {number}
                {problem}.
              </p>{/each}
            {#if unmatchedFiles.length > 0}
              <p>
                No row is about {formatCount(unmatchedFiles.length, 'file')}:
                {unmatchedFiles.join(', ')}
              </p>
            {/if}
          </div>
        </Notice>
      {/if}
      <div class="rows">
        <DataTable
          label="Rows of the spreadsheet"
          dense
          rows={[...rows].sort((a, b) => rank(a) - rank(b))}
          columns={columns.filter(
            ({ id }) => id !== 'dueDate' || rows.some(({ dueDate }) => dueDate),
          )}
          key={({ number }) => number}
        />
      </div>
    {/snippet}
  </Loaded>
</FormDialog>

<style>
  .roles {
    display: grid;
    grid-template-columns: repeat(5, minmax(0, 1fr));
    gap: 0.5rem;
  }
  .roles :global(:is(label, p)) {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .warnings {
    max-height: 6rem;
  }
  .rows {
    display: flex;
    flex-direction: column;
    min-height: 9rem;
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: var(--radius);
  }
  .problem {
    color: var(--warning);
  }
</style>
