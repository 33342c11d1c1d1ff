import { Command } from "cmdk";
import { Check, Search } from "lucide-react";
import { Popover } from "radix-ui";
import { useEffect, useId, useRef, useState, type ReactNode, type UIEvent } from "react";
import { Button, Spinner } from "./button";
import { formatNumber } from "./format";
import type { ListSource } from "./list-source";
import { useDebouncedText } from "./use-debounced-text";
import { useHeldEnter } from "./use-held-enter";

const LOAD_AHEAD_PX = 120;

export interface PickerProps<Item> {
  label: string;
  source: ListSource<Item>;
  search: string;
  /** Called after a pause in typing, and with "" when the picker closes. */
  onSearchChange: (search: string) => void;
  itemKey: (item: Item) => string | number;
  itemLabel: (item: Item) => string;
  renderOption?: (item: Item) => ReactNode;
  /** Turns what was typed into one more option, or into none by returning null. */
  fromText?: (text: string) => Item | null;
  placeholder?: string;
  /** Stands under the options, in place of "No matches". */
  hint?: string;
  disabled?: boolean;
  className?: string;
}

interface OptionsProps<Item> extends PickerProps<Item> {
  chosen: readonly Item[];
  onPick: (item: Item) => void;
}

/** The panel of a picker: a search box over the options. */
export function ComboboxOptions<Item>(props: OptionsProps<Item>): ReactNode {
  return (
    <Popover.Portal>
      <Popover.Content
        aria-label={props.label}
        align="start"
        sideOffset={4}
        collisionPadding={8}
        // A dialog underneath would cancel scrolling that happens outside its own element.
        onWheel={(event) => event.stopPropagation()}
        onTouchMove={(event) => event.stopPropagation()}
        className="floating flex max-h-(--radix-popover-content-available-height) w-(--radix-popover-trigger-width) max-w-[calc(100vw-1rem)] min-w-80"
      >
        <Options {...props} />
      </Popover.Content>
    </Popover.Portal>
  );
}

function Options<Item>(props: OptionsProps<Item>): ReactNode {
  const { label, source, search, itemKey, itemLabel, renderOption = itemLabel, chosen, onPick } = props;
  const [text, setText] = useDebouncedText(search, props.onSearchChange);
  const [highlighted, setHighlighted] = useState("");
  const stale = text !== search || source.status === "loading" || source.refreshing === true;

  const typed = text.trim() ? (props.fromText?.(text.trim()) ?? null) : null;
  const isNew = typed !== null && !source.items.some((item) => itemKey(item) === itemKey(typed));
  const options = isNew ? [...source.items, typed] : source.items;
  const keys = options.map((item) => String(itemKey(item)));
  const chosenKeys = new Set(chosen.map(itemKey));
  const active = Math.max(0, keys.indexOf(highlighted));
  // cmdk loses track of the active option's id when the options arrive late, so the ids are set here.
  const optionId = useId();

  const holdEnter = useHeldEnter(stale, () => options.length > 0 && source.status !== "error" && onPick(options[0]!));
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    list.current?.scrollTo({ top: 0 });
  }, [search, stale]);

  function loadNearEnd({ currentTarget: box }: UIEvent): void {
    if (source.hasMore && box.scrollHeight - box.scrollTop - box.clientHeight < LOAD_AHEAD_PX) source.loadMore();
  }

  return (
    <Command
      label={`Search: ${label}`}
      shouldFilter={false}
      vimBindings={false}
      value={keys[active] ?? ""}
      onValueChange={(key) => setHighlighted(stale ? "" : key)}
      onKeyDown={holdEnter}
      className="flex min-w-0 flex-1 flex-col"
    >
      <div className="flex items-center gap-2 border-b px-3 text-muted">
        {stale ? <Spinner /> : <Search />}
        <Command.Input asChild value={text} onValueChange={setText}>
          <input
            placeholder="Search…"
            aria-activedescendant={options.length > 0 ? `${optionId}-${active}` : undefined}
            className="h-9 min-w-0 flex-1 text-base text-ink outline-none sm:text-sm"
          />
        </Command.Input>
      </div>
      <Command.List
        ref={list}
        label={label}
        aria-busy={stale}
        hidden={options.length === 0}
        onScroll={loadNearEnd}
        className="max-h-72 scroll-py-1 overflow-y-auto p-1"
      >
        {options.map((item, index) => (
          <Command.Item key={keys[index]} value={keys[index]} asChild onSelect={() => onPick(item)}>
            <div id={`${optionId}-${index}`} className="option">
              <div className="min-w-0 flex-1 truncate">
                {isNew && item === typed ? `Use “${itemLabel(item)}”` : renderOption(item)}
              </div>
              {chosenKeys.has(itemKey(item)) && <Check role="img" aria-label="Chosen" className="text-accent" />}
            </div>
          </Command.Item>
        ))}
      </Command.List>
      <div
        role="status"
        className="flex items-center justify-between gap-2 -mt-px border-t px-3 py-2 text-xs text-muted empty:border-0 empty:p-0"
      >
        {source.status === "error" ? (
          <>
            {source.error ?? "The options could not be loaded."}
            <Button size="sm" onClick={() => source.retry()} onKeyDown={(event) => event.stopPropagation()}>
              Try again
            </Button>
          </>
        ) : (
          <>
            {props.hint ?? (options.length === 0 && (stale ? "Searching…" : "No matches"))}
            {source.hasMore &&
              ` ${formatNumber(source.items.length)} of ${formatNumber(source.total)}. Type to narrow them down.`}
          </>
        )}
      </div>
    </Command>
  );
}
