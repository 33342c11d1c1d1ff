"use client";

import clsx from "clsx";
import { useId, useState, type ComponentProps, type ReactNode } from "react";
import { useFieldControl } from "./field";
import { Input } from "./input";
import { fromLocalInput, toLocalInput } from "./time-format";
import { useHydrated } from "./use-hydrated";

interface DateTimeInputProps extends Pick<ComponentProps<"input">, "aria-label" | "required" | "disabled"> {
  /** ISO 8601, or null when empty or incomplete. */
  value: string | null;
  onChange: (value: string | null) => void;
  seconds?: boolean;
}

export function DateTimeInput({ value, onChange, seconds = false, ...props }: DateTimeInputProps): ReactNode {
  const hydrated = useHydrated();
  const zoneId = useId();
  const field = useFieldControl();
  // `value` may echo late (through the URL, say), and writing an old one back would wipe the part being typed.
  const [typed, setTyped] = useState<string>();
  return (
    <div className="flex min-w-0 flex-wrap items-center gap-x-2 gap-y-1">
      <div className={seconds ? "w-64" : "w-56"}>
        <Input
          type="datetime-local"
          step={seconds ? 1 : 60}
          max="9999-12-31T23:59"
          aria-describedby={clsx(field["aria-describedby"], zoneId)}
          value={typed ?? (hydrated ? toLocalInput(value, seconds) : "")}
          onChange={(event) => {
            setTyped(event.target.value);
            onChange(fromLocalInput(event.target.value));
          }}
          onBlur={() => setTyped(undefined)}
          {...props}
        />
      </div>
      <span id={zoneId} className="text-xs text-muted">
        {hydrated && Intl.DateTimeFormat().resolvedOptions().timeZone.replaceAll("_", " ")}
      </span>
    </div>
  );
}
