const STYLES = {
  date: { dateStyle: "medium" },
  datetime: { dateStyle: "medium", timeStyle: "short" },
  exact: { dateStyle: "medium", timeStyle: "long" },
} as const;

export type TimeStyle = keyof typeof STYLES;

// Building a formatter costs far more than using one, and a list formats a time in every row.
const formatters = new Map<string, Intl.DateTimeFormat>();

/** In the local zone, unless another is given. "exact" adds the seconds and the zone. */
export function formatTime(moment: string | Date, style: TimeStyle = "datetime", timeZone?: string): string {
  const date = new Date(moment);
  if (Number.isNaN(date.getTime())) return String(moment);
  const key = `${style} ${timeZone}`;
  const formatter = formatters.get(key) ?? new Intl.DateTimeFormat("en-GB", { ...STYLES[style], timeZone });
  formatters.set(key, formatter);
  return formatter.format(date);
}

const RELATIVE = new Intl.RelativeTimeFormat("en");

/** "5 minutes ago" or "in 3 days"; the date itself when it is over a month away. */
export function formatRelative(moment: string | Date, now: number): string {
  const minutes = (new Date(moment).getTime() - now) / 60_000;
  if (Math.abs(minutes) < 1) return minutes > 0.1 ? "in under a minute" : "just now";
  const count = (unit: number): number => Math.round(minutes / unit);
  if (Math.abs(count(1)) < 60) return RELATIVE.format(count(1), "minute");
  if (Math.abs(count(60)) < 24) return RELATIVE.format(count(60), "hour");
  if (Math.abs(count(1440)) <= 30) return RELATIVE.format(count(1440), "day");
  return formatTime(moment, "date");
}

/** The local wall-clock form that a datetime-local input takes, or "" when there is no valid moment. */
export function toLocalInput(iso: string | null, withSeconds: boolean): string {
  const date = new Date(iso ?? Number.NaN);
  if (Number.isNaN(date.getTime())) return "";
  const shifted = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, withSeconds ? 19 : 16);
}

export function fromLocalInput(text: string): string | null {
  const date = new Date(text);
  return Number.isNaN(date.getTime()) ? null : date.toISOString();
}
