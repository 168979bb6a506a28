/** Made when first used, so that a command which sorts nothing starts without it. */
let collator: Intl.Collator | undefined;

/** Compares names as people order them: `P2` before `P10`. */
export function naturally(a: string, b: string): number {
  collator ??= new Intl.Collator('en', { numeric: true });
  return collator.compare(a, b);
}
