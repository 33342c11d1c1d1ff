"use client";

import clsx from "clsx";
import { Search } from "lucide-react";
import type { ReactNode } from "react";
import { Input } from "./input";
import { useDebouncedText } from "./use-debounced-text";

interface SearchInputProps {
  label: string;
  value: string;
  /** Called after a pause in typing. */
  onChange: (text: string) => void;
  placeholder?: string;
  className?: string;
}

export function SearchInput({ label, value, onChange, placeholder = label, className }: SearchInputProps): ReactNode {
  const [text, setText] = useDebouncedText(value, onChange);
  return (
    <div className={clsx("relative flex items-center", className ?? "w-full sm:w-72")}>
      <Search className="pointer-events-none absolute left-2.5 text-muted" />
      <Input
        type="search"
        aria-label={label}
        placeholder={placeholder}
        autoComplete="off"
        spellCheck={false}
        value={text}
        onChange={(event) => setText(event.target.value)}
        className="pl-8"
      />
    </div>
  );
}
