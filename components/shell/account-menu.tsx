"use client";

import { ChevronsUpDown, LogOut, Monitor, Moon, Settings, Sun, UserCheck } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Avatar } from "@/components/ui/avatar";
import { Menu, MenuChoice, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { confirmLeave } from "@/components/ui/use-leave-guard";
import type { Viewer } from "./navigation";
import { parseTheme, THEME_COOKIE, type Theme } from "./theme";

const YEAR_SECONDS = 365 * 24 * 60 * 60;
const THEMES = [
  { value: "system", label: "System", icon: <Monitor /> },
  { value: "light", label: "Light", icon: <Sun /> },
  { value: "dark", label: "Dark", icon: <Moon /> },
] as const;

function applyTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  document.cookie = `${THEME_COOKIE}=${theme}; path=/; max-age=${YEAR_SECONDS}; samesite=lax`;
}

/** Mounted only while the menu is open, so it can read the theme from the page. */
function ThemeChoice(): ReactNode {
  const [theme] = useState(() => parseTheme(document.documentElement.dataset.theme));
  return <MenuChoice label="Theme" value={theme} onChange={applyTheme} options={THEMES} />;
}

export function AccountMenu({ viewer, onSignOut }: { viewer: Viewer; onSignOut: () => unknown }): ReactNode {
  const name = viewer.name || viewer.email;
  const trigger = (
    <button
      type="button"
      className="relative flex w-full items-center gap-2.5 rounded-md p-1.5 text-left hover:bg-hover"
    >
      <span className="sr-only">Account menu: </span>
      <Avatar name={name} size="md" />
      <span className="min-w-0 flex-1">
        <span className="block truncate text-[13px] font-medium">{name}</span>
        <span className="block truncate text-xs text-muted">{viewer.roleLabel}</span>
      </span>
      <ChevronsUpDown className="size-3.5 text-muted" />
    </button>
  );
  return (
    <Menu trigger={trigger} align="start">
      <p className="truncate px-2 py-1.5 text-xs text-muted">{viewer.email}</p>
      <MenuItem href="/me" icon={<UserCheck />}>
        My access
      </MenuItem>
      <MenuItem href="/account" icon={<Settings />}>
        Account
      </MenuItem>
      <MenuSeparator />
      <ThemeChoice />
      <MenuSeparator />
      <MenuItem icon={<LogOut />} onSelect={() => confirmLeave() && onSignOut()}>
        Sign out
      </MenuItem>
    </Menu>
  );
}
