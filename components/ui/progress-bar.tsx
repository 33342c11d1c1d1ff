import type { ReactNode } from "react";

interface ProgressBarProps {
  label: string;
  value: number;
  max: number;
  /** A paler stretch after `value`, for work that is under way. */
  underway?: number;
}

export function ProgressBar({ label, value, max, underway = 0 }: ProgressBarProps): ReactNode {
  const width = (part: number): string => `${max > 0 ? (100 * part) / max : 0}%`;
  return (
    <div
      role="progressbar"
      aria-label={label}
      aria-valuenow={value}
      aria-valuemax={max}
      className="flex h-2 overflow-hidden rounded-full bg-hover"
    >
      <div className="bg-accent transition-[width]" style={{ width: width(value) }} />
      <div className="bg-accent/40 transition-[width]" style={{ width: width(underway) }} />
    </div>
  );
}
