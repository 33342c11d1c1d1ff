import clsx from "clsx";
import Link from "next/link";
import type { ComponentProps, ReactNode } from "react";

/** Underlined for use in a sentence; `quiet` suits names in a list. Never prefetches: a list can hold thousands. */
export function TextLink({ quiet, className, ...props }: ComponentProps<typeof Link> & { quiet?: boolean }): ReactNode {
  return (
    <Link
      prefetch={false}
      className={clsx(
        "rounded-xs font-medium underline-offset-3 hover:text-accent hover:underline hover:decoration-current",
        !quiet && "underline decoration-control",
        className,
      )}
      {...props}
    />
  );
}
