import type { ReactNode } from "react";
import { Logo } from "./logo";

interface AuthShellProps {
  title: string;
  description?: ReactNode;
  footer?: ReactNode;
  children: ReactNode;
}

/** A centred card, for pages outside the dashboard. */
export function AuthShell({ title, description, footer, children }: AuthShellProps): ReactNode {
  return (
    <main className="flex min-h-dvh flex-col items-center justify-center gap-6 bg-radial-[80%_50%_at_top] from-accent-soft to-transparent px-4 py-10">
      <Logo />
      <div className="w-full max-w-sm rounded-xl border bg-surface p-6 shadow-card sm:p-7">
        <h1 className="text-lg font-semibold tracking-tight">{title}</h1>
        {description && <p className="mt-1 text-muted">{description}</p>}
        <div className="mt-5 flex flex-col gap-4">{children}</div>
      </div>
      {footer && <div className="max-w-sm text-center text-[13px] text-muted">{footer}</div>}
    </main>
  );
}
