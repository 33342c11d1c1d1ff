import clsx from "clsx";
import { ChevronRight } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";

export function Page({ narrow, children }: { narrow?: boolean; children: ReactNode }): ReactNode {
  return (
    // A narrow page keeps the left edge of a wide one, so that the heading does not jump between them.
    <div className={clsx("mx-auto flex max-w-7xl flex-col gap-5 px-4 py-5 sm:px-8 sm:py-7", narrow && "*:max-w-4xl")}>
      {children}
    </div>
  );
}

interface PageHeaderProps {
  title: ReactNode;
  /** The pages above this one. */
  breadcrumb?: readonly { label: string; href: string }[];
  /** Badges and ids, beside the title. */
  meta?: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
}

export function PageHeader({ title, breadcrumb, meta, description, actions }: PageHeaderProps): ReactNode {
  return (
    <header>
      {breadcrumb && (
        <nav aria-label="Breadcrumb" className="mb-1 flex items-center gap-1 text-[13px] text-muted">
          {breadcrumb.map(({ label, href }) => (
            <span key={href} className="flex min-w-0 items-center gap-1">
              <Link href={href} className="truncate rounded-xs leading-6 hover:text-ink">
                {label}
              </Link>
              <ChevronRight className="size-3.5" />
            </span>
          ))}
        </nav>
      )}
      <div className="flex flex-wrap items-start justify-between gap-x-6 gap-y-3">
        <div className="min-w-0 flex-1 basis-72">
          <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
            <h1 className="min-w-0 text-xl leading-8 font-semibold tracking-tight">{title}</h1>
            {meta && <div className="flex min-w-0 flex-wrap items-center gap-1.5 text-muted">{meta}</div>}
          </div>
          {description && <div className="mt-0.5 max-w-3xl text-muted">{description}</div>}
        </div>
        {actions && <div className="flex max-w-full flex-wrap items-center gap-2">{actions}</div>}
      </div>
    </header>
  );
}

/** The row of filters above a list. */
export function Toolbar({ children }: { children: ReactNode }): ReactNode {
  return <div className="flex flex-wrap items-end gap-2">{children}</div>;
}

/** Stays at the foot of the window: an unsaved draft, or what to do with the selected rows. */
export function ActionBar({ message, children }: { message: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="sticky bottom-4 z-20 flex animate-rise flex-wrap items-center justify-between gap-x-4 gap-y-2 rounded-lg border border-line-strong bg-surface py-2.5 pr-2.5 pl-4 shadow-overlay">
      <div role="status" className="min-w-0 font-medium">
        {message}
      </div>
      <div className="ml-auto flex flex-wrap gap-2">{children}</div>
    </div>
  );
}
