import clsx from "clsx";
import type { ReactNode } from "react";
import { initials } from "./format";

const SIZES = { sm: "size-6 text-[10px]", md: "size-8 text-xs", lg: "size-10 text-sm" };

/** Decoration: the name always stands beside it. Drawn by CSS, so the initials stay out of copied text. */
export function Avatar({ name, size = "sm" }: { name: string; size?: keyof typeof SIZES }): ReactNode {
  return (
    <span
      aria-hidden
      data-initials={initials(name)}
      className={clsx(
        "inline-flex shrink-0 items-center justify-center rounded-full bg-accent-soft font-semibold text-accent before:content-[attr(data-initials)]",
        SIZES[size],
      )}
    />
  );
}
