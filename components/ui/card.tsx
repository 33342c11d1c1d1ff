import clsx from "clsx";
import type { ReactNode } from "react";

interface BlockProps {
  title?: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
  className?: string;
  children?: ReactNode;
}

function Heading({ title, description, actions, className }: BlockProps): ReactNode {
  if (!title) return null;
  return (
    <div className={clsx("flex flex-wrap items-center justify-between gap-x-4 gap-y-2", className)}>
      <div className="min-w-0 flex-1 basis-40">
        <h2 className="font-semibold">{title}</h2>
        {description && <p className="mt-0.5 text-[13px] text-muted">{description}</p>}
      </div>
      {actions && <div className="flex max-w-full flex-wrap items-center gap-2">{actions}</div>}
    </div>
  );
}

/** A bordered box. `flush` drops the padding, for rows that run from edge to edge. */
export function Card({ flush, className, children, ...heading }: BlockProps & { flush?: boolean }): ReactNode {
  return (
    <section className={clsx("min-w-0 overflow-clip rounded-lg border bg-surface shadow-card", className)}>
      <Heading {...heading} className="border-b px-4 py-3" />
      <div className={flush ? undefined : "p-4"}>{children}</div>
    </section>
  );
}

/** A heading over content that brings its own box, such as a DataTable. */
export function Section({ className, children, ...heading }: BlockProps): ReactNode {
  return (
    <section className={clsx("flex min-w-0 flex-col gap-3", className)}>
      <Heading {...heading} />
      {children}
    </section>
  );
}
