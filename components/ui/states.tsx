import clsx from "clsx";
import { CircleAlert, Inbox, RotateCw } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "./button";

interface EmptyStateProps {
  title: string;
  description?: ReactNode;
  icon?: ReactNode;
  action?: ReactNode;
}

export function EmptyState({ title, description, icon = <Inbox />, action }: EmptyStateProps): ReactNode {
  return (
    <div className="flex flex-col items-center px-4 py-12 text-center">
      <div className="mb-3 flex size-10 items-center justify-center rounded-lg border bg-subtle text-muted [&_svg]:size-5">
        {icon}
      </div>
      <p className="max-w-full font-medium">{title}</p>
      {description && <div className="mt-1 w-full max-w-sm text-balance text-muted">{description}</div>}
      {action && <div className="mt-4 flex flex-wrap justify-center gap-2">{action}</div>}
    </div>
  );
}

interface ErrorStateProps {
  title?: string;
  message?: string;
  onRetry?: () => void;
}

export function ErrorState({ title = "This could not be loaded", message, onRetry }: ErrorStateProps): ReactNode {
  const retry = onRetry && (
    <Button icon={<RotateCw />} onClick={() => onRetry()}>
      Try again
    </Button>
  );
  return (
    <div role="alert">
      <EmptyState icon={<CircleAlert className="text-danger" />} title={title} description={message} action={retry} />
    </div>
  );
}

export function Skeleton({ className = "h-4 w-32" }: { className?: string }): ReactNode {
  return <span aria-hidden className={clsx("block max-w-full animate-pulse rounded-md bg-hover", className)} />;
}

const LINE_WIDTHS = ["w-56", "w-40", "w-64", "w-48"];

export function SkeletonRows({ rows = 6 }: { rows?: number }): ReactNode {
  return (
    <div role="status" className="relative">
      <span className="sr-only">Loading</span>
      {Array.from({ length: rows }, (_, row) => (
        <div key={row} className="flex h-11 items-center justify-between gap-8 border-b px-4 last:border-0">
          <Skeleton className={`h-3.5 ${LINE_WIDTHS[row % LINE_WIDTHS.length]}`} />
          <Skeleton className="h-3.5 w-16" />
        </div>
      ))}
    </div>
  );
}
