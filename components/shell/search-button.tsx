"use client";

import { Search } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { Kbd } from "@/components/ui/code";
import { useHydrated } from "@/components/ui/use-hydrated";

/** The button for the shell's search slot. */
export function SearchButton(props: ComponentProps<"button">): ReactNode {
  const apple = useHydrated() && navigator.userAgent.includes("Mac");
  return (
    <button
      type="button"
      aria-keyshortcuts="Control+K Meta+K"
      className="flex h-8 w-full items-center gap-2 rounded-md border border-line-strong bg-canvas pr-1.5 pl-2 text-muted hover:text-ink"
      {...props}
    >
      <Search />
      Search
      <span aria-hidden className="ml-auto flex max-lg:hidden">
        <Kbd>{apple ? "⌘ K" : "Ctrl K"}</Kbd>
      </span>
    </button>
  );
}
