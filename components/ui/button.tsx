import clsx from "clsx";
import { LoaderCircle } from "lucide-react";
import Link from "next/link";
import type { ComponentProps, ReactNode } from "react";

const VARIANTS = {
  primary: "bg-accent-solid text-on-solid shadow-card hover:brightness-90",
  secondary: "border border-line-strong bg-surface text-ink shadow-card hover:bg-subtle",
  ghost: "text-muted hover:bg-hover hover:text-ink",
  danger: "bg-danger-solid text-on-solid shadow-card hover:brightness-90",
};
const SIZES = { sm: "h-7 gap-1.5 px-2.5 text-xs", md: "h-8 gap-1.5 px-3 text-sm", lg: "h-10 gap-2 px-4 text-sm" };
const SQUARES = { sm: "size-7", md: "size-8", lg: "size-10" };
const BASE =
  "inline-flex shrink-0 items-center justify-center rounded-md font-medium whitespace-nowrap select-none disabled:pointer-events-none disabled:opacity-50 aria-disabled:pointer-events-none aria-disabled:opacity-70";

interface Look {
  variant?: keyof typeof VARIANTS;
  size?: keyof typeof SIZES;
  icon?: ReactNode;
}

export function Spinner(): ReactNode {
  return <LoaderCircle aria-hidden className="animate-spin" />;
}

/** While `pending` it does nothing but stays enabled, because disabling it would drop the keyboard focus. */
export function Button({
  variant = "secondary",
  size = "md",
  icon,
  pending = false,
  type = "button",
  onClick,
  className,
  children,
  ...props
}: Look & ComponentProps<"button"> & { pending?: boolean }): ReactNode {
  return (
    <button
      type={pending ? "button" : type}
      onClick={pending ? undefined : onClick}
      aria-disabled={pending || undefined}
      className={clsx(BASE, VARIANTS[variant], SIZES[size], className)}
      {...props}
    >
      {pending ? <Spinner /> : icon}
      {children}
    </button>
  );
}

/** With `download` it is a plain anchor, so the router neither prefetches the file nor tries to render it. */
export function ButtonLink({
  variant = "secondary",
  size = "md",
  icon,
  className,
  children,
  ...props
}: Look & ComponentProps<"a"> & { href: string }): ReactNode {
  const Anchor = props.download ? "a" : Link;
  return (
    <Anchor className={clsx(BASE, VARIANTS[variant], SIZES[size], className)} {...props}>
      {icon}
      {children}
    </Anchor>
  );
}

export function IconButton({
  label,
  icon,
  variant = "ghost",
  size = "md",
  className,
  ...props
}: Look & Omit<ComponentProps<"button">, "children"> & { label: string; icon: ReactNode }): ReactNode {
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      className={clsx(BASE, VARIANTS[variant], SQUARES[size], className)}
      {...props}
    >
      {icon}
    </button>
  );
}
