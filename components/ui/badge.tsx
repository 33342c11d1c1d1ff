import clsx from "clsx";
import type { ComponentProps, ReactNode } from "react";

export const TONES = {
  neutral: "border-line bg-subtle text-muted",
  accent: "border-accent-line bg-accent-soft text-accent",
  success: "border-success-line bg-success-soft text-success",
  warning: "border-warning-line bg-warning-soft text-warning",
  danger: "border-danger-line bg-danger-soft text-danger",
};

export type Tone = keyof typeof TONES;

type BadgeProps = ComponentProps<"span"> & { tone?: Tone; icon?: ReactNode };

export function Badge({ tone = "neutral", icon, className, children, ...props }: BadgeProps): ReactNode {
  return (
    <span
      className={clsx(
        "inline-flex h-5 max-w-full shrink-0 items-center gap-1 rounded-md border px-1.5 align-middle text-xs font-medium [&_svg]:size-3",
        TONES[tone],
        className,
      )}
      {...props}
    >
      {icon}
      <span className="truncate">{children}</span>
    </span>
  );
}
