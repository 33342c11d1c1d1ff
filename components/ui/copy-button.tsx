"use client";

import { Copy } from "lucide-react";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { Button, IconButton } from "./button";

interface CopyButtonProps {
  /** A function is called at the click, for text that depends on the browser, such as the page's address. */
  text: string | (() => string);
  label?: string;
  iconOnly?: boolean;
  size?: "sm" | "md";
}

export function CopyButton({ text, label = "Copy", iconOnly, size }: CopyButtonProps): ReactNode {
  async function copy(): Promise<void> {
    const value = typeof text === "string" ? text : text();
    try {
      await navigator.clipboard.writeText(value);
      toast.success("Copied");
    } catch {
      // Browsers withhold the clipboard from plain HTTP; the text can still be taken by hand.
      window.prompt("This browser does not allow copying here. Copy the text yourself:", value);
    }
  }

  const shared = { icon: <Copy />, size, onClick: () => void copy() };
  return iconOnly ? <IconButton label={label} {...shared} /> : <Button {...shared}>{label}</Button>;
}
