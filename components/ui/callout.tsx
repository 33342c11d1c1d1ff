import clsx from "clsx";
import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { TONES } from "./badge";

const KINDS = {
  info: { Icon: Info, colours: TONES.accent },
  success: { Icon: CircleCheck, colours: TONES.success },
  warning: { Icon: TriangleAlert, colours: TONES.warning },
  danger: { Icon: CircleAlert, colours: TONES.danger },
};

interface CalloutProps {
  tone?: keyof typeof KINDS;
  title?: ReactNode;
  action?: ReactNode;
  className?: string;
  children?: ReactNode;
}

export function Callout({ tone = "info", title, action, className, children }: CalloutProps): ReactNode {
  const { Icon, colours } = KINDS[tone];
  return (
    <div
      role={tone === "danger" ? "alert" : undefined}
      className={clsx("flex flex-wrap items-center gap-x-4 gap-y-2 rounded-lg border px-3 py-2.5", colours, className)}
    >
      <div className="flex min-w-0 flex-1 basis-56 gap-2.5">
        <Icon className="mt-0.5" />
        <div className="min-w-0 flex-1 space-y-0.5">
          {title && <p className="font-medium">{title}</p>}
          {children && <div className="text-ink">{children}</div>}
        </div>
      </div>
      {action}
    </div>
  );
}
