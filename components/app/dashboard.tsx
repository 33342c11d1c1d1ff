"use client";

import { QueryClientProvider } from "@tanstack/react-query";
import { signOut } from "next-auth/react";
import { useState, type ReactNode } from "react";
import { ReviewProvider } from "@/components/changes/review";
import { Palette } from "@/components/palette/palette";
import { AppShell } from "@/components/shell/app-shell";
import { ROLE_INFO } from "@/lib/domain/roles";
import { displayName } from "@/lib/domain/schemas/users";
import { pages } from "@/lib/domain/urls";
import { createQueryClient } from "@/lib/queries/client";
import { ViewerContext, type Viewer } from "./viewer";

async function leave(): Promise<void> {
  await signOut({ redirect: false });
  window.location.assign(pages.signIn());
}

/** The frame around every signed-in page. */
export function Dashboard({ viewer, children }: { viewer: Viewer; children: ReactNode }): ReactNode {
  const [queryClient] = useState(createQueryClient);
  const { user, rights } = viewer;
  const shown = {
    name: displayName(user),
    email: user.email,
    roleLabel: user.is_superadmin ? "Superadmin" : ROLE_INFO[user.role].label,
    canRead: rights.read,
    canAdmin: rights.admin,
  };
  return (
    <QueryClientProvider client={queryClient}>
      <ViewerContext value={viewer}>
        <ReviewProvider>
          <AppShell viewer={shown} search={<Palette viewer={shown} />} onSignOut={leave}>
            {children}
          </AppShell>
        </ReviewProvider>
      </ViewerContext>
    </QueryClientProvider>
  );
}
