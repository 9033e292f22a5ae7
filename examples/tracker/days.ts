/** The local calendar day that is some days from now, as a `t.day()` holds it. */
export function dayFromNow(days: number): string {
  const now = new Date();
  const day = Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() + days);
  return new Date(day).toISOString().slice(0, 10);
}
