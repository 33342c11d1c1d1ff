"use client";

import clsx from "clsx";
import { ChevronsUpDown, X } from "lucide-react";
import { Popover } from "radix-ui";
import { useRef, useState, type ReactNode, type Ref } from "react";
import { IconButton } from "./button";
import { ComboboxOptions, type PickerProps } from "./combobox-options";
import { useFieldControl } from "./field";
import { CONTROL } from "./input";

interface TriggerProps extends Pick<PickerProps<unknown>, "label" | "placeholder" | "disabled"> {
  ref: Ref<HTMLButtonElement>;
  onOpen: () => void;
  children?: ReactNode;
}

function Trigger({ ref, label, placeholder = "Choose…", disabled, onOpen, children }: TriggerProps): ReactNode {
  const field = useFieldControl();
  return (
    <Popover.Trigger
      ref={ref}
      role="combobox"
      aria-label={field.id ? undefined : label}
      disabled={disabled}
      onKeyDown={(event) => {
        if (event.key !== "ArrowDown") return;
        event.preventDefault();
        onOpen();
      }}
      className={clsx(CONTROL, "flex h-8 items-center gap-2 text-left")}
      {...field}
    >
      <span className={clsx("min-w-0 flex-1 truncate", !children && "text-muted")}>{children ?? placeholder}</span>
      <ChevronsUpDown className="size-3.5 text-muted" />
    </Popover.Trigger>
  );
}

function usePanel(onSearchChange: (search: string) => void): [boolean, (open: boolean) => void] {
  const [open, setOpen] = useState(false);
  function change(next: boolean): void {
    setOpen(next);
    if (!next) onSearchChange("");
  }
  return [open, change];
}

interface ComboboxProps<Item> extends PickerProps<Item> {
  value: Item | null;
  onChange: (item: Item) => void;
  /** Adds a button that clears the value. */
  onClear?: () => void;
  renderValue?: (item: Item) => ReactNode;
}

/** Picks one item from a list that is searched on the server. */
export function Combobox<Item>({ value, onChange, onClear, renderValue, ...picker }: ComboboxProps<Item>): ReactNode {
  const [open, setOpen] = usePanel(picker.onSearchChange);
  const trigger = useRef<HTMLButtonElement>(null);
  const clearable = onClear && value !== null && !picker.disabled;

  function pick(item: Item): void {
    setOpen(false);
    onChange(item);
  }

  function clear(): void {
    onClear?.();
    trigger.current?.focus();
  }

  return (
    <Popover.Root open={open} onOpenChange={setOpen}>
      <div className={clsx("flex min-w-0 items-center gap-1", picker.className)}>
        <Trigger {...picker} ref={trigger} onOpen={() => setOpen(true)}>
          {value === null ? undefined : (renderValue ?? picker.itemLabel)(value)}
        </Trigger>
        {clearable && <IconButton label={`Clear ${picker.label}`} icon={<X />} size="sm" onClick={clear} />}
      </div>
      <ComboboxOptions {...picker} chosen={value === null ? [] : [value]} onPick={pick} />
    </Popover.Root>
  );
}

interface MultiComboboxProps<Item> extends PickerProps<Item> {
  value: readonly Item[];
  onChange: (items: Item[]) => void;
}

/** Picks several items, which are listed as chips. The panel stays open between picks. */
export function MultiCombobox<Item>({ value, onChange, ...picker }: MultiComboboxProps<Item>): ReactNode {
  const { itemKey, itemLabel } = picker;
  const [open, setOpen] = usePanel(picker.onSearchChange);
  const trigger = useRef<HTMLButtonElement>(null);

  function toggle(item: Item): void {
    const others = value.filter((other) => itemKey(other) !== itemKey(item));
    onChange(others.length < value.length ? others : [...value, item]);
  }

  return (
    <Popover.Root open={open} onOpenChange={setOpen}>
      <div className={clsx("flex min-w-0 flex-col gap-2", picker.className)}>
        <Trigger {...picker} ref={trigger} onOpen={() => setOpen(true)}>
          {value.length > 0 ? `${value.length} chosen` : undefined}
        </Trigger>
        <ul aria-label="Chosen" className="flex flex-wrap gap-1.5 empty:hidden">
          {value.map((item) => (
            <li
              key={itemKey(item)}
              className="flex max-w-full items-center rounded-md border bg-subtle pl-2 text-[13px]"
            >
              <span className="truncate">{itemLabel(item)}</span>
              <IconButton
                label={`Remove ${itemLabel(item)}`}
                icon={<X className="size-3.5" />}
                size="sm"
                disabled={picker.disabled}
                onClick={() => {
                  toggle(item);
                  trigger.current?.focus();
                }}
              />
            </li>
          ))}
        </ul>
      </div>
      <ComboboxOptions {...picker} chosen={value} onPick={toggle} />
    </Popover.Root>
  );
}
