"use client";

import { Menu, X } from "lucide-react";
import { Dialog } from "radix-ui";
import { useState, type ReactNode } from "react";
import { IconButton } from "@/components/ui/button";
import { Logo } from "./logo";

/** The sidebar on narrow screens. Following any link in it closes it. */
export function Drawer({ children }: { children: ReactNode }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Dialog.Root open={open} onOpenChange={setOpen}>
      <Dialog.Trigger asChild>
        <IconButton label="Open navigation" icon={<Menu />} size="lg" className="lg:hidden" />
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-50 animate-appear bg-scrim" />
        <Dialog.Content
          aria-describedby={undefined}
          onClick={({ target }) => target instanceof Element && target.closest("a") && setOpen(false)}
          className="fixed inset-y-0 left-0 z-50 flex w-72 animate-appear flex-col border-r bg-surface shadow-overlay outline-none"
        >
          <Dialog.Title className="sr-only">Navigation</Dialog.Title>
          <div className="flex h-12 shrink-0 items-center justify-between pr-1 pl-4">
            <Logo />
            <Dialog.Close asChild>
              <IconButton label="Close navigation" icon={<X />} size="lg" />
            </Dialog.Close>
          </div>
          {children}
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
